//! The current branch of a tableau: its formulas, and the disjunctions that it has yet to split.

use craig_logic::{Lit, Nnf, Term};

use crate::problem::Side;
use crate::run::tuning::exponential::WIDEST_SPLIT;
use crate::run::{Allowance, Limited};

/// Where a formula on the branch comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) side: Side,
    /// The number of splits above it.
    pub(crate) level: u32,
}

#[derive(Clone, Default)]
struct TermState {
    origin: Option<Origin>,
    /// The reasons why adding it would close the branch.
    bars: u32,
    /// The disjunctions that have it as an operand.
    readers: Vec<usize>,
}

#[derive(Clone, Default)]
struct DisjunctionState {
    /// Its operands that are not barred.
    viable: usize,
    /// Its operands that are on the branch.
    present: usize,
    /// Its list in the agenda, and its position there.
    place: Option<(usize, usize)>,
}

enum Change {
    Added(Term),
    Barred(Term),
}

/// A branch on which every conjunction is expanded.
pub(crate) struct Branch<'a> {
    nnf: &'a Nnf,
    /// The junctions, and then the literals.
    terms: Vec<TermState>,
    disjunctions: Vec<DisjunctionState>,
    /// By the number of viable operands: the disjunctions on the branch with no operand on it.
    agenda: [Vec<usize>; WIDEST_SPLIT + 1],
    changes: Vec<Change>,
    literals: Vec<Lit>,
    pending: Vec<Term>,
    steps: u64,
}

impl<'a> Branch<'a> {
    pub(crate) fn new(nnf: &'a Nnf, var_count: usize) -> Self {
        let mut branch = Self {
            nnf,
            terms: vec![TermState::default(); nnf.junctions.len() + 2 * var_count],
            disjunctions: vec![DisjunctionState::default(); nnf.junctions.len()],
            agenda: Default::default(),
            changes: Vec::new(),
            literals: Vec::new(),
            pending: Vec::new(),
            steps: 0,
        };
        for (index, junction) in nnf.junctions.iter().enumerate().filter(|(_, j)| j.is_or) {
            branch.disjunctions[index].viable = junction.operands.len();
            for &operand in &junction.operands {
                let slot = branch.slot(operand);
                branch.terms[slot].readers.push(index);
            }
        }
        branch
    }

    /// Where `term` comes from, if it is on the branch.
    pub(crate) fn origin(&self, term: Term) -> Option<Origin> {
        self.terms[self.slot(term)].origin
    }

    pub(crate) fn is_barred(&self, term: Term) -> bool {
        self.terms[self.slot(term)].bars > 0
    }

    pub(crate) fn literals(&self) -> &[Lit] {
        &self.literals
    }

    /// A point to [`retreat`](Self::retreat) to.
    pub(crate) fn mark(&self) -> usize {
        self.changes.len()
    }

    pub(crate) fn added_since(&self, mark: usize) -> impl Iterator<Item = Term> {
        self.changes[mark..].iter().filter_map(|change| match change {
            Change::Added(term) => Some(*term),
            Change::Barred(_) => None,
        })
    }

    /// The narrowest disjunction that does not hold yet; with none, the literals imply all formulas.
    pub(crate) fn next_disjunction(&self) -> Option<usize> {
        self.agenda.iter().find_map(|list| list.last().copied())
    }

    /// Adds `term` and its conjuncts, up to the first that is barred, which is returned.
    pub(crate) fn add(
        &mut self,
        term: Term,
        origin: Origin,
        allowance: &mut Allowance,
    ) -> Limited<Option<Term>> {
        allowance.spend(std::mem::take(&mut self.steps))?;
        self.pending.clear();
        self.pending.push(term);
        while let Some(term) = self.pending.pop() {
            self.steps += 1;
            if self.origin(term).is_some() {
                continue;
            }
            allowance.make(1)?;
            if self.is_barred(term) {
                return Ok(Some(term));
            }
            self.changes.push(Change::Added(term));
            self.set_origin(term, Some(origin));
            match term {
                Term::Literal(lit) => {
                    self.literals.push(lit);
                    self.bar(Term::Literal(!lit));
                }
                Term::Junction(index) if self.nnf.junctions[index].is_or => {}
                Term::Junction(index) => {
                    self.pending.extend(self.nnf.junctions[index].operands.iter().rev());
                }
            }
        }
        Ok(None)
    }

    /// Lets `term` close the branch from here on.
    pub(crate) fn bar(&mut self, term: Term) {
        self.changes.push(Change::Barred(term));
        let slot = self.slot(term);
        self.terms[slot].bars += 1;
        if self.terms[slot].bars == 1 {
            self.update_readers(slot, |reader| reader.viable -= 1);
        }
    }

    /// Undoes everything since `mark`.
    pub(crate) fn retreat(&mut self, mark: usize) {
        while self.changes.len() > mark {
            match self.changes.pop().expect("there are changes") {
                Change::Added(term) => {
                    self.literals.pop_if(|&mut last| term == Term::Literal(last));
                    self.set_origin(term, None);
                }
                Change::Barred(term) => {
                    let slot = self.slot(term);
                    self.terms[slot].bars -= 1;
                    if self.terms[slot].bars == 0 {
                        self.update_readers(slot, |reader| reader.viable += 1);
                    }
                }
            }
        }
    }

    fn slot(&self, term: Term) -> usize {
        match term {
            Term::Junction(index) => index,
            Term::Literal(lit) => self.nnf.junctions.len() + lit.index(),
        }
    }

    fn set_origin(&mut self, term: Term, origin: Option<Origin>) {
        let slot = self.slot(term);
        self.terms[slot].origin = origin;
        match origin {
            Some(_) => self.update_readers(slot, |reader| reader.present += 1),
            None => self.update_readers(slot, |reader| reader.present -= 1),
        }
        if self.nnf.junctions.get(slot).is_some_and(|junction| junction.is_or) {
            self.reschedule(slot);
        }
    }

    fn update_readers(&mut self, slot: usize, update: impl Fn(&mut DisjunctionState)) {
        self.steps += 2 * self.terms[slot].readers.len() as u64;
        for position in 0..self.terms[slot].readers.len() {
            let reader = self.terms[slot].readers[position];
            update(&mut self.disjunctions[reader]);
            self.reschedule(reader);
        }
    }

    fn reschedule(&mut self, index: usize) {
        let DisjunctionState { viable, present, place } = self.disjunctions[index];
        let is_due = present == 0 && self.terms[index].origin.is_some();
        let wanted = is_due.then_some(viable.min(WIDEST_SPLIT));
        if wanted == place.map(|(list, _)| list) {
            return;
        }
        if let Some((list, position)) = place {
            self.agenda[list].swap_remove(position);
            if let Some(&moved) = self.agenda[list].get(position) {
                self.disjunctions[moved].place = place;
            }
        }
        self.disjunctions[index].place = wanted.map(|list| {
            self.agenda[list].push(index);
            (list, self.agenda[list].len() - 1)
        });
    }
}
