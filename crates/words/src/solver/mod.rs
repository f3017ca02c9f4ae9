//! An incremental solver for terms, which blasts them only if reasoning over words does not suffice.

mod answer;
mod checking;
mod contest;
mod deciding;
mod profile;
mod related;
mod request;

use craig::{Atom, Formula, Model, Options, Result, Session};
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

pub use self::answer::{Candidate, Demand, Draft, Unwanted};
pub use self::checking::check_interpolants;
use crate::blast::{Auxiliaries, Blaster, Naming, add_alone, evaluate};
use crate::budget::Budget;
use crate::decide::Prover;
use crate::limits::max_copies;
use crate::search::Remembered;
use crate::term::{Assignment, Term, post_order};

/// An assertion or an assumption.
#[derive(Clone, Debug)]
struct Member {
    /// It has been skolemized.
    term: Term,
    part: usize,
    /// The subterms that skolemizing may still copy after this member.
    room: usize,
}

/// What the bit-level session has to learn, in order.
#[derive(Debug)]
enum Entry {
    Declaration(Term),
    Definition(Term),
    /// The position of an assertion, and whether no other will join its part.
    Assertion(usize, bool),
    Scope,
}

/// The lengths of the lists when a scope was opened.
#[derive(Debug)]
struct Scope {
    entries: usize,
    assertions: usize,
}

/// How the latest check ended.
#[derive(Debug)]
enum Outcome {
    ModelInBits(Model),
    ModelInWords(Assignment),
    /// With the work of the session's search.
    RefutedInBits(u64),
    RefutedInWords,
    Unknown,
}

/// Decides assertions in scopes, and interpolates between them.
///
/// Its members are the assertions and then the assumptions of the latest check. Each is in a part,
/// and one refutation in bits serves all requests that divide no part.
#[derive(Debug)]
pub struct Solver {
    options: Options,
    members: Vec<Member>,
    assertion_count: usize,
    entries: Vec<Entry>,
    scopes: Vec<Scope>,
    outcome: Option<Outcome>,
    /// It lasts from one check to the next, so that a request reuses the check's verdicts.
    prover: Prover,
    remembered: Option<Remembered>,
    /// The work of earlier provers.
    past_work: u64,
    /// What that was when the session last had a turn.
    work_at_load: u64,
    /// The work of interpolating in bits, which the session does not count.
    replay_work: u64,
    /// The work at which the current check or request gives up, if it has a limit.
    work_end: Option<u64>,
    blaster: Blaster,
    session: Session,
    auxiliaries: Auxiliaries,
    /// The number of entries that the session has, and the state to return to for each scope of it.
    loaded: usize,
    loaded_scopes: Vec<(usize, Auxiliaries)>,
    /// The blaster's mark before the terms that matter only until the next change.
    transient: Option<usize>,
}

impl Solver {
    /// An empty solver with the seed and the interrupt of `options`.
    pub fn new(naming: Naming, options: &Options) -> Self {
        let blaster = Blaster::new(naming, options);
        Self {
            options: options.clone(),
            members: Vec::new(),
            assertion_count: 0,
            entries: Vec::new(),
            scopes: Vec::new(),
            outcome: None,
            prover: Prover::new(Budget::new(options, 0)),
            remembered: None,
            past_work: 0,
            work_at_load: 0,
            replay_work: 0,
            work_end: None,
            session: Session::with_options(blaster.store(), options),
            blaster,
            auxiliaries: Auxiliaries::default(),
            loaded: 0,
            loaded_scopes: Vec::new(),
            transient: None,
        }
    }

    /// Lets `interrupt` stop later calls.
    pub fn set_interrupt(&mut self, interrupt: &craig::Interrupt) {
        self.options = self.options.clone().interrupt(interrupt);
        self.blaster.set_options(&self.options);
        self.session.set_interrupt(interrupt);
    }

    /// Gives the bits of `variable` the next atoms. That is optional, but their order steers the
    /// engines. It leaves the latest answer in force.
    pub fn declare(&mut self, variable: &Term) {
        /// A wider word gets its atoms when it is used, as it may never be.
        const MAX_DECLARED_WIDTH: usize = 512;
        if variable.width() <= MAX_DECLARED_WIDTH {
            self.entries.push(Entry::Declaration(variable.clone()));
        }
    }

    /// Makes the gates of `term` come next, if an assertion needs them. That is optional too.
    pub fn define(&mut self, term: &Term) {
        self.entries.push(Entry::Definition(term.clone()));
    }

    /// Adds a Boolean term to `part`. If it `is_alone` there, it gets fewer clauses.
    pub fn assert(&mut self, term: &Term, part: usize, is_alone: bool) {
        self.end_query();
        self.entries.push(Entry::Assertion(self.members.len(), is_alone));
        self.add_member(term, part);
        self.assertion_count += 1;
    }

    fn add_member(&mut self, term: &Term, part: usize) {
        let mut room = self.members.last().map_or(max_copies(&self.options), |last| last.room);
        let term = term.skolemized(self.members.len(), &mut room);
        self.members.push(Member { term, part, room });
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.end_query();
        self.scopes.push(Scope { entries: self.entries.len(), assertions: self.assertion_count });
        self.entries.push(Entry::Scope);
    }

    /// Closes the innermost scope, if there is one, and frees all that was made for it.
    pub fn pop(&mut self) -> Result<()> {
        let no_scope = || craig::Error::InvalidArgument("pop without a matching push".into());
        let scope = self.scopes.pop().ok_or_else(no_scope)?;
        self.assertion_count = scope.assertions;
        self.end_query();
        self.entries.truncate(scope.entries);
        self.loaded = self.loaded.min(scope.entries);
        let is_loaded = self.loaded_scopes.len() > self.scopes.len();
        if let Some((mark, auxiliaries)) = self.loaded_scopes.pop_if(|_| is_loaded) {
            self.blaster.restore(mark);
            self.auxiliaries = auxiliaries;
            self.session.pop()?;
        }
        Ok(())
    }

    /// Whether the latest check found a model, or `None` if it was undecided or is out of date.
    pub fn verdict(&self) -> Option<bool> {
        match self.outcome.as_ref()? {
            Outcome::ModelInBits(_) | Outcome::ModelInWords(_) => Some(true),
            Outcome::RefutedInBits(_) | Outcome::RefutedInWords => Some(false),
            Outcome::Unknown => None,
        }
    }

    /// Withdraws the latest answer.
    pub fn end_query(&mut self) {
        self.outcome = None;
        self.members.truncate(self.assertion_count);
        self.drop_transient();
    }

    /// The work done so far, in the units of [`Session::work`].
    pub fn work(&self) -> u64 {
        self.past_work
            + self.prover.rewriter.budget.spent()
            + self.session.work()
            + self.replay_work
    }

    /// Allows so much `work` from now on.
    fn allow(&mut self, work: Option<u64>) {
        self.work_end = work.map(|work| self.work().saturating_add(work));
    }

    fn work_left(&self) -> u64 {
        self.work_end.map_or(u64::MAX, |end| end.saturating_sub(self.work()))
    }

    /// The value of `term` in the latest model. Variables that no member has are zero.
    pub fn value(&self, term: &Term) -> Result<BigUint> {
        let value = |variable: &Term| match &self.outcome {
            Some(Outcome::ModelInBits(model)) => Ok(self.blaster.value(variable, model)),
            Some(Outcome::ModelInWords(values)) => {
                Ok(values.get(variable).cloned().unwrap_or_default())
            }
            _ => Err(craig::Error::InvalidArgument("there is no model".into())),
        };
        let values: Assignment = term
            .variables()
            .into_iter()
            .map(|v| Ok((v.clone(), value(&v)?)))
            .collect::<Result<_>>()?;
        evaluate(term, &values, &self.options)
    }

    /// The atoms of the bits of `variable`, for options that name atoms. They are valid until the
    /// next change.
    pub fn atoms(&mut self, variable: &Term) -> Result<Vec<Atom>> {
        self.load_declarations()?;
        Ok(self.blaster.atoms(variable)?.to_vec())
    }

    /// The formula of a Boolean term over those atoms.
    pub fn formula(&mut self, term: &Term) -> Result<Formula> {
        self.load_declarations()?;
        self.blaster.formula(term)
    }

    /// The variable that `atom` belongs to.
    pub fn variable_of(&self, atom: &Atom) -> Option<&Term> {
        self.blaster.owner(atom).map(|(variable, _)| variable)
    }

    fn drop_transient(&mut self) {
        if let Some(mark) = self.transient.take() {
            self.blaster.restore(mark);
        }
    }

    /// Gives atoms to the declared variables without blasting any assertion.
    fn load_declarations(&mut self) -> Result<()> {
        self.transient.get_or_insert(self.blaster.mark());
        for entry in &self.entries[self.loaded..] {
            if let Entry::Declaration(variable) = entry {
                self.blaster.atoms(variable)?;
            }
        }
        Ok(())
    }

    /// The assertions that the session does not have yet, and the assumptions.
    fn unloaded_terms(&self) -> Vec<Term> {
        let assertions = self.entries[self.loaded..].iter().filter_map(|entry| match *entry {
            Entry::Assertion(at, _) => Some(&self.members[at]),
            _ => None,
        });
        assertions.chain(&self.members[self.assertion_count..]).map(|m| m.term.clone()).collect()
    }

    /// Brings the session up to date, and returns the formulas of the assumptions.
    fn load(&mut self) -> Result<Vec<(usize, Formula)>> {
        // Atoms that have been handed out must keep their meaning, so they now last as the entries do.
        if self.loaded < self.entries.len() {
            self.transient = None;
        }
        let has_definition =
            self.entries[self.loaded..].iter().any(|e| matches!(e, Entry::Definition(_)));
        let roots = if has_definition { self.unloaded_terms() } else { Vec::new() };
        let needed: FxHashSet<&Term> =
            post_order(&roots, |term| self.blaster.knows(term)).into_iter().collect();
        while let Some(entry) = self.entries.get(self.loaded) {
            match *entry {
                Entry::Declaration(ref variable) => _ = self.blaster.atoms(variable)?,
                Entry::Definition(ref term) if needed.contains(term) => {
                    _ = self.blaster.word(term)?;
                }
                Entry::Definition(_) => {}
                Entry::Assertion(at, is_alone) => {
                    let Member { term, part, .. } = &self.members[at];
                    let formula = self.blaster.formula(term)?;
                    if is_alone {
                        add_alone(
                            &mut self.session,
                            *part,
                            &formula,
                            &mut self.auxiliaries,
                            &self.options,
                        )?;
                    } else {
                        self.session.add_formula(*part, &formula)?;
                    }
                }
                Entry::Scope => {
                    self.session.push();
                    self.loaded_scopes.push((self.blaster.mark(), self.auxiliaries));
                }
            }
            self.loaded += 1;
        }
        self.transient.get_or_insert(self.blaster.mark());
        let assumptions = self.members[self.assertion_count..].iter();
        assumptions.map(|member| Ok((member.part, self.blaster.formula(&member.term)?))).collect()
    }
}
