//! Incremental solving and interpolation.

mod controls;
mod database;
mod definitions;
mod hand_over;
mod inputs;
mod interpolation;
mod refutation;
mod sink;
mod snapshot;
mod standing_model;

use std::sync::{Arc, Mutex};

use craig_interpolate::Memory;
use craig_logic::{Circuit, Edge, Lit, Tseitin};
use craig_solvers::{Budget, Config, Status};

pub use self::controls::SessionStatistics;
use self::database::Database;
pub use self::interpolation::Separation;
pub use self::refutation::Refutation;
use self::sink::PartSink;
use crate::store::{Encoders, dimacs_number, lock};
use crate::{Error, Formula, Interrupt, Model, Options, Result, Store};

/// Part numbers index arrays, so they stay below this.
const MAX_PARTS: usize = 1 << 24;

/// What [`Session::solve`] found.
#[derive(Debug)]
pub enum Answer<'a> {
    /// The parts and assumptions have this model.
    Satisfiable(Model),
    /// They have none.
    Unsatisfiable(Refutation<'a>),
    /// The [budget](Session::set_budget) or the conflict limit ran out; asking again resumes the search.
    Unknown,
}

/// An incremental solver whose clauses and assumptions belong to parts, numbered from zero.
///
/// What it learns carries over from query to query, and one refutation gives interpolants for any
/// number of partitions. They are formulas of the session's [`Store`], ready for the next query.
/// Its memory follows what is asserted at the moment, not what has been popped.
///
/// ```
/// use craig::{Answer, Effort, Options, Session};
///
/// let mut session = Session::new();
/// session.add_clause(0, &[-1, 2])?;
/// session.add_clause(1, &[-2, 3])?;
/// let [first, last] = [1, -3].map(|literal| session.store().literal(literal).unwrap());
/// let Answer::Unsatisfiable(refutation) = session.solve(&[(0, first), (1, last)])? else {
///     panic!()
/// };
/// let interpolant = refutation.interpolant(&[0], &Options::new().effort(Effort::Fast))?;
/// assert_eq!(interpolant.to_string(), "2");
/// # Ok::<(), craig::Error>(())
/// ```
#[derive(Debug)]
pub struct Session {
    store: Store,
    database: Database,
    encoders: Arc<Encoders>,
    scopes: Vec<Scope>,
    /// Whether the innermost scope is not the user's, but holds what lasts for one query.
    has_assumption_scope: bool,
    part_count: usize,
    /// The part and literal of each assumption of the latest query.
    assumptions: Vec<(usize, Lit)>,
    /// Those that are no literal, each with its position.
    compound: Vec<(usize, Formula)>,
    /// By part: the number of the latest addition to it that is still in force, or zero.
    additions: Vec<u64>,
    /// The additions to any part so far.
    addition_count: u64,
    /// The status of the latest query, until anything changes.
    status: Option<Status>,
    /// The part and the DIMACS literals of each clause that holds for the next query alone.
    constraints: Vec<(usize, Vec<i32>)>,
    /// For each recent list of the parts in A what its queries have left, the latest last.
    memories: Mutex<Vec<(Vec<usize>, Box<Memory>)>>,
    queries: u64,
    /// The number of the latest query, or of the one that it resumes.
    question: u64,
    /// The work of searching for that query's answer.
    question_work: u64,
    budget: Budget,
    interrupt: Interrupt,
}

/// What closing a scope restores.
#[derive(Clone, Debug, Default)]
struct Scope {
    part_count: usize,
    /// The additions before the scope was opened.
    addition_count: u64,
    /// Each part that the scope adds to, with its latest addition before that.
    additions: Vec<(usize, u64)>,
    /// A part and the size of its encoder, before each use of one.
    encoder_sizes: Vec<(usize, usize)>,
}

/// The copy goes its own way from the same clauses, scopes, settings and learned clauses.
impl Clone for Session {
    fn clone(&self) -> Self {
        // The store must not move its gates while the encoders are copied.
        let mut contents = self.store.lock();
        let encoders = Arc::new(Mutex::new(lock(&self.encoders).clone()));
        contents.encoders.push(Arc::downgrade(&encoders));
        Self {
            store: self.store.clone(),
            database: self.database.clone(),
            encoders,
            scopes: self.scopes.clone(),
            assumptions: self.assumptions.clone(),
            compound: self.compound.clone(),
            additions: self.additions.clone(),
            constraints: self.constraints.clone(),
            memories: Mutex::default(),
            interrupt: self.interrupt.clone(),
            ..*self
        }
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::with_store(&Store::new())
    }
}

impl Session {
    /// An empty session with a store of its own.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty session whose formulas live in `store`.
    pub fn with_store(store: &Store) -> Self {
        Self::with_options(store, &Options::new())
    }

    /// The store of the session's interpolants.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// An empty session whose formulas live in `store`, with the seed and interrupt of `options`.
    pub fn with_options(store: &Store, options: &Options) -> Self {
        let (encoders, interrupt) = (Arc::default(), Interrupt(options.settings.interrupt.clone()));
        store.lock().encoders.push(Arc::downgrade(&encoders));
        let config =
            Config { record_proof: true, seed: options.settings.seed, ..Config::for_sessions() };
        Self {
            store: store.clone(),
            database: Database::new(config, interrupt.0.clone()),
            encoders,
            scopes: Vec::new(),
            has_assumption_scope: false,
            part_count: 0,
            assumptions: Vec::new(),
            status: None,
            constraints: Vec::new(),
            memories: Mutex::default(),
            queries: 0,
            question: 0,
            question_work: 0,
            additions: Vec::new(),
            addition_count: 0,
            compound: Vec::new(),
            budget: Budget::UNLIMITED,
            interrupt,
        }
    }

    /// Lets `interrupt` stop queries. The session stays usable after one is stopped.
    pub fn set_interrupt(&mut self, interrupt: &Interrupt) {
        self.interrupt = interrupt.clone();
        self.database.set_interrupt(&interrupt.0);
    }

    /// Adds to `part` a clause of DIMACS literals, without the final zero.
    pub fn add_clause(&mut self, part: usize, clause: &[i32]) -> Result<()> {
        check_literals(clause)?;
        self.end_query();
        self.use_part(part)?;
        self.add_literals(part, clause);
        Ok(())
    }

    /// Like [`add_clause`](Self::add_clause), for the next query alone. If that is
    /// [unknown](Answer::Unknown), the clause also holds when it is asked again, unless the session
    /// has changed or has new such clauses.
    pub fn constrain(&mut self, part: usize, clause: &[i32]) -> Result<()> {
        check_literals(clause)?;
        check_part(part)?;
        self.constraints.push((part, clause.to_vec()));
        Ok(())
    }

    /// Adds `formula` to `part`. Gates that the part has met before are not encoded again.
    pub fn add_formula(&mut self, part: usize, formula: &Formula) -> Result<()> {
        self.end_query();
        self.use_part(part)?;
        let store = self.store.clone();
        store.adopt(formula).inspect(|workspace, root| {
            self.encode(part, |encoder, sink| encoder.assert(&workspace.circuit, root, sink));
        });
        Ok(())
    }

    /// Opens a scope: what is added from now on goes with the matching [`pop`](Self::pop).
    pub fn push(&mut self) {
        self.end_query();
        self.open_scope();
    }

    /// Closes the innermost scope; fails if none is open.
    pub fn pop(&mut self) -> Result<()> {
        if self.scopes.len() == usize::from(self.has_assumption_scope) {
            return Err(Error::invalid("pop without a matching push"));
        }
        self.end_query();
        self.close_scope();
        Ok(())
    }

    /// Decides the parts together with `assumptions`, each a formula that belongs to a part for
    /// this query alone. Queries are quickest when their assumptions are literals and start alike.
    pub fn solve(&mut self, assumptions: &[(usize, Formula)]) -> Result<Answer<'_>> {
        self.pose(assumptions)?;
        self.search()
    }

    /// Starts a query under `assumptions`.
    fn pose(&mut self, assumptions: &[(usize, Formula)]) -> Result<()> {
        if self.resumes(assumptions.len(), |at, (part, lit)| {
            let (own_part, formula) = &assumptions[at];
            *own_part == part && self.is_assumed(at, lit, formula)
        }) {
            return self.resume();
        }
        self.begin_query(assumptions.iter().map(|&(part, _)| part))?;
        let store = self.store.clone();
        let formulas = store.adopt_all(assumptions.iter().map(|(_, formula)| formula));
        let contents = store.lock();
        for (&(part, _), formula) in assumptions.iter().zip(&formulas) {
            let lit = self.assume(part, &contents.workspace.circuit, formula.edge());
            if contents.workspace.circuit.as_literal(formula.edge()).is_none() {
                self.compound.push((self.assumptions.len(), Formula::clone(formula)));
            }
            self.assumptions.push((part, lit));
        }
        Ok(())
    }

    /// Whether a query with `count` assumptions asks the latest one again, which was left undecided.
    /// `is_same` compares the assumption at a position with the latest query's.
    fn resumes(&self, count: usize, is_same: impl Fn(usize, (usize, Lit)) -> bool) -> bool {
        self.status == Some(Status::Unknown)
            && self.constraints.is_empty()
            && self.assumptions.len() == count
            && self.assumptions.iter().enumerate().all(|(at, &assumed)| is_same(at, assumed))
    }

    /// Goes on with the latest query. Its scope stays open, with its clauses and what they have taught.
    fn resume(&mut self) -> Result<()> {
        self.interrupt.0.check()?;
        self.queries += 1;
        Ok(())
    }

    /// Whether `formula` is the latest query's assumption at position `at`, which became `lit`.
    fn is_assumed(&self, at: usize, lit: Lit, formula: &Formula) -> bool {
        let formula = self.store.adopt(formula);
        if let Ok(found) = self.compound.binary_search_by_key(&at, |&(at, _)| at) {
            return self.compound[found].1 == *formula;
        }
        let literal = formula.inspect(|workspace, root| workspace.circuit.as_literal(root));
        literal.and_then(|own| Some(own.with_var(self.database.find_var(own.var())?))) == Some(lit)
    }

    /// Like [`solve`](Self::solve), with DIMACS literals as the assumptions.
    ///
    /// ```
    /// let mut session = craig::Session::new();
    /// session.add_clause(0, &[-1, 2])?;
    /// session.constrain(0, &[-2, -3])?;
    /// let assumptions = [(0, 1), (0, 3)];
    /// assert!(matches!(session.solve_literals(&assumptions)?, craig::Answer::Unsatisfiable(_)));
    /// assert!(matches!(session.solve_literals(&assumptions)?, craig::Answer::Satisfiable(_)));
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn solve_literals(&mut self, assumptions: &[(usize, i32)]) -> Result<Answer<'_>> {
        assumptions.iter().try_for_each(|&(_, literal)| dimacs_number(literal).map(drop))?;
        if self.resumes(assumptions.len(), |at, (part, lit)| {
            let (own_part, literal) = assumptions[at];
            own_part == part
                && self.store.literal(literal).is_ok_and(|own| self.is_assumed(at, lit, &own))
        }) {
            self.resume()?;
            return self.search();
        }
        self.begin_query(assumptions.iter().map(|&(part, _)| part))?;
        let mut contents = self.store.lock();
        for &(part, literal) in assumptions {
            let var = contents.workspace.vocabulary.intern_number(literal.unsigned_abs());
            self.assumptions.push((part, self.database.lit_of(var.lit(literal > 0))));
        }
        drop(contents);
        self.search()
    }

    /// The answer of the latest query again, unless the session has changed since.
    pub fn answer(&self) -> Option<Answer<'_>> {
        Some(match self.status? {
            Status::Satisfiable => Answer::Satisfiable(self.database.model(&self.store)),
            Status::Unsatisfiable => Answer::Unsatisfiable(Refutation::new(self)),
            Status::Unknown => Answer::Unknown,
        })
    }

    fn add_literals(&mut self, part: usize, clause: &[i32]) {
        let vocabulary = &mut self.store.lock().workspace.vocabulary;
        let lits = clause.iter().map(|l| vocabulary.intern_number(l.unsigned_abs()).lit(*l > 0));
        let lits: smallvec::SmallVec<[Lit; 8]> =
            lits.map(|lit| self.database.lit_of(lit)).collect();
        self.database.add(part, &lits);
    }

    /// Gets ready for assumptions in `parts`.
    fn begin_query(&mut self, mut parts: impl Iterator<Item = usize>) -> Result<()> {
        self.end_query();
        let constraints = std::mem::take(&mut self.constraints);
        self.interrupt.0.check()?;
        parts.try_for_each(check_part)?;
        self.assumptions.clear();
        self.compound.clear();
        self.queries += 1;
        (self.question, self.question_work) = (self.queries, 0);
        for (part, clause) in constraints {
            self.open_assumption_scope();
            self.use_part(part)?;
            self.add_literals(part, &clause);
        }
        Ok(())
    }

    fn search(&mut self) -> Result<Answer<'_>> {
        let lits: Vec<Lit> = self.assumptions.iter().map(|&(_, lit)| lit).collect();
        let before = self.database.search_work();
        let status = self.database.solve(&lits, self.budget);
        self.question_work += self.database.search_work() - before;
        if status == Status::Unknown && self.interrupt.is_raised() {
            return Err(Error::Interrupted);
        }
        self.status = Some(status);
        Ok(self.answer().unwrap_or(Answer::Unknown))
    }

    fn open_assumption_scope(&mut self) {
        if !std::mem::replace(&mut self.has_assumption_scope, true) {
            self.open_scope();
        }
    }

    fn use_part(&mut self, part: usize) -> Result<()> {
        check_part(part)?;
        self.part_count = self.part_count.max(part + 1);
        self.additions.resize(self.additions.len().max(part + 1), 0);
        self.addition_count += 1;
        let before = std::mem::replace(&mut self.additions[part], self.addition_count);
        if let Some(scope) = self.scopes.last_mut().filter(|scope| before <= scope.addition_count) {
            scope.additions.push((part, before));
        }
        Ok(())
    }

    fn assume(&mut self, part: usize, circuit: &Circuit, root: Edge) -> Lit {
        if let Some(lit) = circuit.as_literal(root) {
            return self.database.lit_of(lit);
        }
        // The gates must not outlive the query, or their atoms would stay in the part's signature.
        self.open_assumption_scope();
        self.encode(part, |encoder, sink| {
            let lit = encoder.literal(circuit, root, sink);
            sink.translate(lit)
        })
    }

    /// Runs `job` with the encoder of `part`; the store must be locked.
    fn encode<T>(&mut self, part: usize, job: impl FnOnce(&mut Tseitin, &mut PartSink) -> T) -> T {
        let mut encoders = lock(&self.encoders);
        let encoder = encoders.entry(part).or_default();
        if let Some(scope) = self.scopes.last_mut() {
            scope.encoder_sizes.push((part, encoder.auxiliary_count()));
        }
        job(encoder, &mut PartSink::new(&mut self.database, part))
    }

    fn end_query(&mut self) {
        self.status = None;
        if std::mem::take(&mut self.has_assumption_scope) {
            self.close_scope();
        }
    }

    fn open_scope(&mut self) {
        let Self { part_count, addition_count, .. } = *self;
        self.scopes.push(Scope { part_count, addition_count, ..Scope::default() });
        self.database.push();
    }

    fn close_scope(&mut self) {
        let Some(scope) = self.scopes.pop() else { return };
        self.part_count = scope.part_count;
        for (part, addition) in scope.additions {
            self.additions[part] = addition;
        }
        self.database.pop();
        let mut encoders = lock(&self.encoders);
        for (part, size) in scope.encoder_sizes.into_iter().rev() {
            if size == 0 {
                encoders.remove(&part);
            } else if let Some(encoder) = encoders.get_mut(&part) {
                encoder.truncate(size);
            }
        }
    }
}

fn check_literals(clause: &[i32]) -> Result<()> {
    clause.iter().try_for_each(|&literal| dimacs_number(literal).map(drop))
}

fn check_part(part: usize) -> Result<()> {
    if part >= MAX_PARTS {
        return Err(Error::invalid(format!("part {part} is not below the limit of {MAX_PARTS}")));
    }
    Ok(())
}
