//! Sweeping: finding units and equivalences among the few clauses around each variable.

use craig_logic::{ClauseSink, Cnf, Lit, OccurrenceIndex, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::config::simplification::{
    LOCAL_QUERY, MAX_REWARDED, MAX_SWEEP_PERCENT, MAX_SWEEP_REWARD, NEIGHBOURHOOD_CLAUSES,
    NEIGHBOURHOOD_VARS, RANDOM_MODELS, SWEEP_PERCENT, SWEEP_REWARD,
};
use super::lemmas::Classes;
use super::{Cdcl, Config, Status};

/// A solver for the clauses around one variable.
struct Neighbourhood {
    solver: Cdcl,
    /// The outer variable of each of the solver's own.
    vars: Vec<Var>,
    /// For each variable its literal in the first model, and a hash of the later models in which
    /// that was false. Equivalent literals have equal hashes, and units have zero.
    traces: Vec<(Lit, u64)>,
    rng: fastrand::Rng,
}

/// The clauses when sweeping began, and the equivalences found since.
struct Sweeper {
    cnf: Cnf,
    index: OccurrenceIndex,
    classes: Classes,
    /// The other variables in a representative's class.
    members: FxHashMap<Var, Vec<Var>>,
}

impl Cdcl {
    /// Sweeps onward from where it last stopped, with an effort in proportion to `searched`.
    pub(super) fn sweep(&mut self, searched: u64) {
        let cnf = self.snapshot();
        let reward = (SWEEP_REWARD * searched / (cnf.len() as u64 + 1)).min(MAX_SWEEP_REWARD);
        let ceiling = self.work + searched * MAX_SWEEP_PERCENT / 100;
        let (index, classes) = (OccurrenceIndex::new(&cnf), Classes::new(self.var_count()));
        let mut sweeper = Sweeper { cnf, index, classes, members: FxHashMap::default() };
        let mut limit = self.work + searched * SWEEP_PERCENT / 100;
        let mut again = Vec::new();
        let mut remaining = self.var_count();
        while self.work < limit && self.empty_clause.is_none() && !self.interrupt.is_raised() {
            let centre = match again.pop() {
                Some(var) => var,
                None if remaining == 0 => break,
                None => {
                    remaining -= 1;
                    self.schedule.swept = (self.schedule.swept + 1) % self.var_count();
                    Var::new(self.schedule.swept)
                }
            };
            let active = !self.states[centre.index()].eliminated && !self.trail.is_assigned(centre);
            if active && sweeper.classes.representative(centre.positive()).var() == centre {
                let before = self.statistics.swept;
                self.sweep_around(centre, &mut sweeper, &mut again);
                limit = ceiling
                    .min(limit + reward * (self.statistics.swept - before).min(MAX_REWARDED));
            }
        }
    }

    fn sweep_around(&mut self, centre: Var, sweeper: &mut Sweeper, again: &mut Vec<Var>) {
        let mut local = self.neighbourhood(centre, sweeper);
        if (0..RANDOM_MODELS).all(|_| local.sample(&[]) == Status::Satisfiable) {
            for position in 0..local.vars.len() {
                let (lit, trace) = local.traces[position];
                if trace == 0 && local.sample(&[!lit]) == Status::Unsatisfiable {
                    self.statistics.swept +=
                        u64::from(self.prove(&[local.outer(lit)], &local.vars));
                } else if let Some(twin) = local.earlier_twin(position) {
                    let [a, b] =
                        [lit, twin].map(|l| sweeper.classes.representative(local.outer(l)));
                    if a.var() != b.var() && self.prove_equivalent(a, b, &local.vars) {
                        again.push(sweeper.merge(a, b));
                        self.statistics.swept += 1;
                    }
                }
            }
        }
        self.work += 2 * local.solver.work();
    }

    /// Collects clauses breadth first, with equivalent literals replaced.
    fn neighbourhood(&self, centre: Var, sweeper: &mut Sweeper) -> Neighbourhood {
        let Sweeper { cnf, index, classes, members } = sweeper;
        let config = Config { eliminate: false, vivify: false, ..Config::for_short_calls() };
        let (mut solver, mut vars) = (Self::new(config), vec![centre]);
        let mut numbers = FxHashMap::from_iter([(centre, solver.fresh_var())]);
        let (mut taken, mut lits, mut next) = (FxHashSet::default(), Vec::new(), 0);
        'full: while let Some(&var) = vars.get(next) {
            next += 1;
            let class = members.get(&var).into_iter().flatten().chain([&var]);
            let signed = class.flat_map(|member| [member.positive(), member.negative()]);
            for position in signed.flat_map(|lit| index.containing(lit)) {
                if taken.len() >= NEIGHBOURHOOD_CLAUSES {
                    break 'full;
                }
                let clause = &cnf[position];
                if clause.len() > NEIGHBOURHOOD_VARS
                    || clause.iter().any(|&lit| self.trail.is_true(lit))
                {
                    continue;
                }
                lits.clear();
                let open = clause.iter().filter(|&&lit| !self.trail.is_false(lit));
                lits.extend(open.map(|&lit| classes.representative(lit)));
                solver.work += 2;
                let fits = vars.len() < NEIGHBOURHOOD_VARS
                    || lits.iter().all(|l| numbers.contains_key(&l.var()));
                if fits && taken.insert(position) {
                    for lit in &mut lits {
                        let number = numbers.entry(lit.var()).or_insert_with(|| {
                            vars.push(lit.var());
                            Var::new(vars.len() - 1)
                        });
                        *lit = number.lit(lit.is_positive());
                    }
                    solver.add_clause(&lits);
                }
            }
        }
        let rng = fastrand::Rng::with_seed(self.work);
        Neighbourhood { solver, vars, traces: Vec::new(), rng }
    }
}

impl Sweeper {
    fn merge(&mut self, a: Lit, b: Lit) -> Var {
        let (kept, dropped) = self.classes.merge(a, b);
        let moved = self.members.remove(&dropped).unwrap_or_default();
        self.members.entry(kept).or_default().extend(moved.into_iter().chain([dropped]));
        kept
    }
}

impl Neighbourhood {
    fn outer(&self, lit: Lit) -> Lit {
        self.vars[lit.var().index()].lit(lit.is_positive())
    }

    /// Looks for a random model of `assumptions`, and adds it to the traces.
    fn sample(&mut self, assumptions: &[Lit]) -> Status {
        self.solver.scramble_phases(&mut self.rng);
        let status = self.solver.solve(assumptions, LOCAL_QUERY);
        if status == Status::Satisfiable {
            if self.traces.is_empty() {
                let vars = Var::range(self.vars.len());
                self.traces = vars.map(|v| (v.lit(self.solver.holds(v.positive())), 0)).collect();
            }
            let stamp = self.rng.u64(..);
            for (lit, trace) in &mut self.traces {
                *trace ^= if self.solver.holds(*lit) { 0 } else { stamp };
            }
        }
        status
    }

    /// A literal before `position` that the clauses make equal to the one there.
    fn earlier_twin(&mut self, position: usize) -> Option<Lit> {
        (0..position).find_map(|earlier| {
            let ((lit, trace), (twin, twin_trace)) = (self.traces[position], self.traces[earlier]);
            let mut refuted = |case: [Lit; 2]| self.sample(&case) == Status::Unsatisfiable;
            (trace != 0 && trace == twin_trace && refuted([lit, !twin]) && refuted([!lit, twin]))
                .then_some(twin)
        })
    }
}
