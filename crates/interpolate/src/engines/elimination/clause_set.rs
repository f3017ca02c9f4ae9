//! A changing set of clauses, none of which subsumes or shortens another.

use craig_logic::{Cnf, Lit};
use smallvec::SmallVec;

use crate::run::{Allowance, Limited};

/// Sorted literals, no two of one variable.
pub(super) type Clause = SmallVec<[Lit; 4]>;

/// A clause's position, and a bit for each of its variables that rules out most comparisons.
#[derive(Clone, Copy)]
struct Entry {
    position: u32,
    mask: u32,
}

/// What one clause does to another.
enum Effect {
    Subsumes,
    Removes(Lit),
}

pub(super) struct ClauseSet {
    /// A removed clause is left empty.
    clauses: Vec<Clause>,
    /// By literal: the clauses that have it, and some removed ones.
    occurrences: Vec<Vec<Entry>>,
    /// Likewise, but each clause is listed under only one of its literals.
    watches: Vec<Vec<Entry>>,
    counts: Vec<usize>,
    is_contradictory: bool,
    /// The literals whose counts have changed.
    pub(super) touched: Vec<Lit>,
}

impl ClauseSet {
    /// The set for `cnf`, which has no tautology or repeated literal.
    pub(super) fn new(cnf: &Cnf, var_count: usize, allowance: &mut Allowance) -> Limited<Self> {
        let mut set = Self {
            clauses: Vec::new(),
            occurrences: vec![Vec::new(); 2 * var_count],
            watches: vec![Vec::new(); 2 * var_count],
            counts: vec![0; 2 * var_count],
            is_contradictory: false,
            touched: Vec::new(),
        };
        allowance.grant(cnf.literals().len());
        for clause in cnf.iter() {
            let mut clause = Clause::from_slice(clause);
            clause.sort_unstable();
            set.insert(clause, allowance)?;
        }
        Ok(set)
    }

    pub(super) fn count(&self, lit: Lit) -> usize {
        self.counts[lit.index()]
    }

    pub(super) fn to_cnf(&self) -> Cnf {
        if self.is_contradictory {
            return Cnf::from_iter([[]; 1]);
        }
        self.clauses.iter().filter(|clause| !clause.is_empty()).collect()
    }

    /// Removes and returns the clauses that have `lit`.
    pub(super) fn take(&mut self, lit: Lit) -> Vec<Clause> {
        let entries = std::mem::take(&mut self.occurrences[lit.index()]).into_iter();
        entries.map(|entry| self.remove(entry)).filter(|clause| !clause.is_empty()).collect()
    }

    pub(super) fn insert(&mut self, clause: Clause, allowance: &mut Allowance) -> Limited<()> {
        let mut pending: SmallVec<[Clause; 1]> = SmallVec::from_buf([clause]);
        while let Some(mut clause) = pending.pop().filter(|_| !self.is_contradictory) {
            match self.effect_on(&clause, allowance)? {
                Some(Effect::Subsumes) => {}
                Some(Effect::Removes(lit)) => {
                    clause.retain(|other| *other != lit);
                    pending.push(clause);
                }
                None if clause.is_empty() => self.is_contradictory = true,
                None => {
                    pending.extend(self.displace(&clause, allowance)?);
                    self.attach(clause);
                }
            }
        }
        Ok(())
    }

    /// The first effect that a member has on `clause`.
    fn effect_on(&self, clause: &[Lit], allowance: &mut Allowance) -> Limited<Option<Effect>> {
        let (mask, mut steps) = (mask_of(clause), 0);
        let watching = clause.iter().flat_map(|&lit| [lit, !lit]);
        let found = watching.flat_map(|lit| &self.watches[lit.index()]).find_map(|entry| {
            steps += 1;
            (entry.mask & !mask == 0).then(|| {
                steps += 4;
                effect(&self.clauses[entry.position as usize], clause)
            })?
        });
        allowance.spend(steps + clause.len() as u64)?;
        Ok(found)
    }

    /// Removes the members that `clause` has an effect on, and returns those that it shortens.
    fn displace(&mut self, clause: &[Lit], allowance: &mut Allowance) -> Limited<Vec<Clause>> {
        let rarest = clause.iter().min_by_key(|&&lit| self.count(lit) + self.count(!lit));
        let (mask, mut shortened) = (mask_of(clause), Vec::new());
        for lit in rarest.into_iter().flat_map(|&lit| [lit, !lit]) {
            let mut entries = std::mem::take(&mut self.occurrences[lit.index()]);
            allowance.spend(entries.len() as u64)?;
            if entries.len() > 2 * self.count(lit) {
                let is_live = |entry: &Entry| !self.clauses[entry.position as usize].is_empty();
                entries.retain(is_live);
                self.watches[lit.index()].retain(is_live);
            }
            for &entry in entries.iter().filter(|entry| mask & !entry.mask == 0) {
                match effect(clause, &self.clauses[entry.position as usize]) {
                    Some(Effect::Subsumes) => drop(self.remove(entry)),
                    Some(Effect::Removes(lit)) => {
                        let mut member = self.remove(entry);
                        member.retain(|other| *other != lit);
                        shortened.push(member);
                    }
                    None => {}
                }
            }
            self.occurrences[lit.index()] = entries;
        }
        Ok(shortened)
    }

    fn attach(&mut self, clause: Clause) {
        let entry = Entry { position: self.clauses.len() as u32, mask: mask_of(&clause) };
        for lit in &clause {
            self.occurrences[lit.index()].push(entry);
            self.counts[lit.index()] += 1;
        }
        if let Some(rarest) = clause.iter().min_by_key(|&&lit| self.count(lit)) {
            self.watches[rarest.index()].push(entry);
        }
        self.touched.extend(&clause);
        self.clauses.push(clause);
    }

    fn remove(&mut self, entry: Entry) -> Clause {
        let clause = std::mem::take(&mut self.clauses[entry.position as usize]);
        clause.iter().for_each(|lit| self.counts[lit.index()] -= 1);
        self.touched.extend(&clause);
        clause
    }
}

fn mask_of(clause: &[Lit]) -> u32 {
    clause.iter().fold(0, |mask, lit| mask | 1 << (lit.var().index() % 32))
}

/// Whether `short` is within `long`, or is but for one complement. A removed clause has no effect.
fn effect(short: &[Lit], long: &[Lit]) -> Option<Effect> {
    let (mut rest, mut opposed) = (long.iter(), None);
    for &lit in short {
        let &partner = rest.find(|other| other.var() >= lit.var())?;
        if partner != lit && (partner != !lit || opposed.replace(partner).is_some()) {
            return None;
        }
    }
    (!short.is_empty()).then(|| opposed.map_or(Effect::Subsumes, Effect::Removes))
}
