//! Deciding constraints by abstraction refinement, which blasts only what a model gets wrong.
//!
//! Predicates and hard operators start as fresh variables. When a model of that abstraction gives one
//! a value that its operands contradict, it gets a congruence lemma or an axiom if that explains the
//! fault, and otherwise its circuit. This follows Brummayer and Biere, "Lemmas on demand for the extensional
//! theory of arrays" (2009), and Niemetz, Preiner and Zohar, "Scalable bit-blasting with
//! abstractions" (2024).

use craig::{Answer, Session};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Verdict;
use super::axioms::{axioms, remainder_step};
use crate::blast::{Auxiliaries, Blaster, Naming, add_alone, estimated_gates};
use crate::budget::{Budget, Stopped, WORK_PER_GATE};
use crate::term::{Assignment, Operator, Program, Term, TermMap, post_order};

/// An operator is hard if its circuit has more gates than this for each bit, which is three adders.
const MAX_EASY_GATES_PER_BIT: u64 = 21;
/// After this many models all predicates are blasted, as the rest would come in one by one.
const LAZY_ROUNDS: usize = 2;
/// The work of setting up a solver.
const WORK_PER_SESSION: u64 = 10_000;

/// A term that the solver knows only as a variable.
struct Opaque {
    variable: Term,
    /// The term's operator on the abstractions of its operands.
    meaning: Term,
    program: Program,
    is_blasted: bool,
}

struct Refinement<'b> {
    budget: &'b mut Budget,
    blaster: Blaster,
    session: Session,
    auxiliaries: Auxiliaries,
    opaque: Vec<Opaque>,
    /// The pairs of remainders that have had their lemma.
    related: FxHashSet<[usize; 2]>,
}

/// Decides the conjunction of `constraints`.
pub(super) fn decide(constraints: &[Term], budget: &mut Budget) -> Result<Verdict, Stopped> {
    budget.spend(WORK_PER_SESSION)?;
    let blaster = Blaster::new(Naming::Numbers, budget.options());
    let mut session = Session::with_options(blaster.store(), budget.options());
    session.record_proofs(false);
    let (mut images, mut opaque) = (TermMap::<Term>::default(), Vec::new());
    for term in post_order(constraints, |_| false) {
        let mut image =
            term.with_operands(term.operands().iter().map(|o| images[o].clone()).collect());
        let is_predicate = term.is_boolean() && term.operands().iter().any(|o| o.width() > 1);
        if is_predicate
            || (!term.is_boolean()
                && estimated_gates(term) > MAX_EASY_GATES_PER_BIT * term.width() as u64)
        {
            let variable = Term::symbol(&format!("|opaque {}", opaque.len()), term.sort());
            let meaning = std::mem::replace(&mut image, variable.clone());
            let program = Program::new(std::slice::from_ref(&meaning));
            opaque.push(Opaque { variable, meaning, program, is_blasted: false });
        }
        images.insert(term.clone(), image);
    }
    let abstraction = Term::all(constraints.iter().map(|constraint| images[constraint].clone()));
    let mut refinement = Refinement {
        budget,
        blaster,
        session,
        auxiliaries: Auxiliaries::default(),
        opaque,
        related: FxHashSet::default(),
    };
    refinement.assert(&abstraction)?;
    refinement.run(&Program::new(constraints))
}

impl Refinement<'_> {
    fn run(&mut self, constraints: &Program) -> Result<Verdict, Stopped> {
        let variables: Vec<Term> = constraints
            .inputs
            .iter()
            .chain(self.opaque.iter().map(|o| &o.variable))
            .cloned()
            .collect();
        let bit_count: usize = variables.iter().map(Term::width).sum();
        let mut rounds = 0;
        loop {
            let before = self.session.work();
            self.session.set_budget(Some(self.budget.left()));
            let model = match self.session.solve(&[]) {
                Ok(Answer::Satisfiable(model)) => Ok(Some(model)),
                Ok(Answer::Unsatisfiable(_)) => Ok(None),
                _ => Err(Stopped),
            };
            self.budget.charge(self.session.work() - before);
            let Some(model) = model? else { return Ok(Verdict::Unsatisfiable) };
            self.budget.spend(4 * (constraints.work + bit_count as u64))?;
            let mut values: Assignment =
                variables.iter().map(|v| (v.clone(), self.blaster.value(v, &model))).collect();
            if constraints.holds(&values) {
                self.opaque.iter().for_each(|opaque| _ = values.remove(&opaque.variable));
                return Ok(Verdict::Satisfiable(values));
            }
            rounds += 1;
            let lemmas = self.lemmas(values, rounds >= LAZY_ROUNDS);
            assert!(!lemmas.is_empty(), "a spurious model gets some opaque term wrong");
            self.assert(&Term::all(lemmas))?;
        }
    }

    /// What rules out a spurious model. Predicates come before hard operators, as they are cheap.
    fn lemmas(&mut self, mut values: Assignment, blasts_predicates: bool) -> Vec<Term> {
        let (mut relevant, mut faulty, mut hard) = (Vec::new(), Vec::new(), Vec::new());
        for (at, Opaque { variable, program, is_blasted, .. }) in self.opaque.iter().enumerate() {
            let value = program.run_on(&values).swap_remove(0);
            if !self.blaster.knows(variable) {
                // The solver has not met this term yet, so it has its true value.
                values.insert(variable.clone(), value);
            } else if variable.is_boolean() {
                faulty.extend(
                    (!is_blasted && (blasts_predicates || values[variable] != value)).then_some(at),
                );
            } else if !is_blasted {
                relevant.push(at);
                hard.extend((values[variable] != value).then_some(at));
            }
        }
        if faulty.is_empty() {
            let mut lemmas = self.congruences(&relevant, &values);
            let known = hard
                .iter()
                .flat_map(|&at| axioms(&self.opaque[at].meaning, &self.opaque[at].variable));
            lemmas.extend(
                known.filter(|axiom| !Program::new(std::slice::from_ref(axiom)).holds(&values)),
            );
            lemmas.extend(self.remainder_steps(&relevant, &values));
            if !lemmas.is_empty() {
                return lemmas;
            }
            faulty = hard;
        }
        let definition = |at: usize| {
            let opaque = &mut self.opaque[at];
            opaque.is_blasted = true;
            Term::of(Operator::Equal, [opaque.variable.clone(), opaque.meaning.clone()])
        };
        faulty.into_iter().map(definition).collect()
    }

    /// The violated lemmas that relate two remainders by the distance of their dividends in `values`.
    /// Each pair gets only one, since a distance that varies would give ever new ones.
    fn remainder_steps(&mut self, relevant: &[usize], values: &Assignment) -> Vec<Term> {
        /// The pairs are quadratically many.
        const MAX_REMAINDERS: usize = 8;
        let dividend = |&at: &usize| {
            let operands = self.opaque[at].meaning.operands_of(Operator::Urem)?;
            Some((at, Program::new(&operands[..1]).run_on(values).swap_remove(0)))
        };
        let dividends: Vec<_> = relevant.iter().filter_map(dividend).take(MAX_REMAINDERS).collect();
        let mut lemmas = Vec::new();
        for ((a, low), (b, high)) in
            dividends.iter().flat_map(|a| dividends.iter().map(move |b| (a, b)))
        {
            let pair = [*a, *b].map(|at| [&self.opaque[at].meaning, &self.opaque[at].variable]);
            let lemma = (low < high).then(|| remainder_step(pair, &(high - low))).flatten();
            let violated =
                lemma.filter(|lemma| !Program::new(std::slice::from_ref(lemma)).holds(values));
            lemmas.extend(violated.filter(|_| self.related.insert([*a, *b])));
        }
        lemmas
    }

    /// Says of each two hard terms with equal operands but different values that this cannot be.
    fn congruences(&self, relevant: &[usize], values: &Assignment) -> Vec<Term> {
        let equal = |a: &Term, b: &Term| Term::of(Operator::Equal, [a.clone(), b.clone()]);
        let (mut first, mut lemmas) = (FxHashMap::default(), Vec::new());
        for Opaque { variable, meaning, .. } in relevant.iter().map(|&at| &self.opaque[at]) {
            let operands = meaning.operands();
            let mut valued: Vec<(BigUint, &Term)> =
                Program::new(operands).run_on(values).into_iter().zip(operands).collect();
            if meaning.operator() == Some(Operator::Mul) {
                valued.sort_by(|a, b| a.0.cmp(&b.0));
            }
            let (key, operands): (Vec<BigUint>, Vec<&Term>) = valued.into_iter().unzip();
            let sorts: Vec<_> = operands.iter().map(|operand| operand.sort()).collect();
            let (other, others) = first
                .entry((meaning.operator(), sorts, key))
                .or_insert((variable, operands.clone()));
            if values[*other] != values[variable] {
                let premise = Term::all(operands.iter().zip(&*others).map(|(a, b)| equal(a, b)));
                lemmas.push(Term::of(Operator::Implies, [premise, equal(variable, other)]));
            }
        }
        lemmas
    }

    fn assert(&mut self, term: &Term) -> Result<(), Stopped> {
        let new = post_order(std::slice::from_ref(term), |term| self.blaster.knows(term));
        self.budget.spend(WORK_PER_GATE * new.into_iter().map(estimated_gates).sum::<u64>())?;
        let formula = self.blaster.formula(term).map_err(|_| Stopped)?;
        add_alone(&mut self.session, 0, &formula, &mut self.auxiliaries, self.budget.options())
            .map_err(|_| Stopped)
    }
}
