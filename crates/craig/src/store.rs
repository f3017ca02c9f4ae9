//! The shared circuit behind formulas, and its garbage collection.

use std::borrow::{Borrow, Cow};
use std::fmt;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use craig_logic::{Circuit, Cnf, Edge, NodeId, Part, Tseitin, Var, Workspace};
use rustc_hash::FxHashMap;

use crate::fingerprint::Fingerprints;
use crate::quantifiers::expand;
use crate::{Atom, Error, Formula, Options, Result, Source};

/// Nothing is collected below this many nodes and handles.
const MIN_COLLECTED: usize = 1 << 14;

/// A hash-consed circuit in which [`Formula`]s share their subformulas.
///
/// Clones refer to the same store, and any thread may use it. Gates that no formula needs any more
/// are freed; atoms stay. Formulas of different stores can be mixed, at the cost of a copy: their
/// atoms are matched by name.
#[derive(Clone, Default)]
pub struct Store(Arc<Mutex<Contents>>);

/// A session's encoder for each part. They know gates by id, so collection must renumber them.
pub(crate) type Encoders = Mutex<FxHashMap<usize, Tseitin>>;

#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) workspace: Workspace,
    /// The largest DIMACS number that a header has claimed.
    pub(crate) declared_vars: u32,
    pub(crate) encoders: Vec<Weak<Encoders>>,
    pub(crate) fingerprints: Fingerprints,
    roots: Vec<Weak<Root>>,
    collect_at: usize,
}

/// What a formula holds on to. Its edge is read and changed only while the store is locked.
pub(crate) struct Root {
    pub(crate) store: Store,
    edge: AtomicU32,
}

impl Root {
    pub(crate) fn edge(&self) -> Edge {
        Edge::from_code(self.edge.load(Ordering::Relaxed))
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }

    /// The formula true or false.
    pub fn constant(&self, value: bool) -> Formula {
        self.make(|_| Edge::constant(value))
    }

    /// The formula that consists of `atom`: a name or a DIMACS number.
    pub fn atom(&self, atom: impl Into<Atom>) -> Formula {
        let atom = atom.into();
        self.make(|workspace| workspace.atom(&atom))
    }

    /// The formula of a DIMACS literal, which must not be zero.
    pub fn literal(&self, literal: i32) -> Result<Formula> {
        let atom = self.atom(dimacs_number(literal)?);
        Ok(if literal < 0 { !atom } else { atom })
    }

    /// The conjunction of `formulas`.
    pub fn all<'a>(&self, formulas: impl IntoIterator<Item = &'a Formula>) -> Formula {
        let formulas = self.adopt_all(formulas);
        self.make(|workspace| workspace.circuit.and_all(formulas.iter().map(|f| f.edge())))
    }

    /// The disjunction of `formulas`.
    pub fn any<'a>(&self, formulas: impl IntoIterator<Item = &'a Formula>) -> Formula {
        let formulas = self.adopt_all(formulas);
        self.make(|workspace| workspace.circuit.or_all(formulas.iter().map(|f| f.edge())))
    }

    /// The formula that `text` spells, kept as written.
    pub fn parse(&self, text: &str) -> Result<Formula> {
        let formulas = self.read(Source::formula("<formula>", text), &Options::new())?;
        Ok(formulas.into_iter().next().expect("formula text gives one formula"))
    }

    /// The formulas of an input: one for each output, group or `;`-separated formula.
    pub fn read(&self, source: Source, options: &Options) -> Result<Vec<Formula>> {
        self.read_parts(source, options, |part| vec![part])
    }

    /// Like [`read`](Self::read), but each clause of DIMACS is a formula of its own, as
    /// [`Options::lemmas`] wants them.
    pub fn read_lemmas(&self, source: Source, options: &Options) -> Result<Vec<Formula>> {
        self.read_parts(source, options, |part| match part {
            Part::Clauses(cnf) => cnf.iter().map(|c| Part::Clauses(Cnf::from_iter([c]))).collect(),
            formula @ Part::Formula(_) => vec![formula],
        })
    }

    fn read_parts(
        &self,
        source: Source,
        options: &Options,
        divide: fn(Part) -> Vec<Part>,
    ) -> Result<Vec<Formula>> {
        let mut workspace = Workspace::default();
        let mut document = source.read(&mut workspace, 0, options)?;
        // A prefix binds its variables across all clauses.
        if document.prefix.is_empty() || options.matrix_only {
            document.parts = document.parts.into_iter().flat_map(divide).collect();
        }
        let circuit = &mut workspace.circuit;
        let mut roots: Vec<Edge> =
            document.parts.iter().map(|part| part.to_formula(circuit)).collect();
        if !document.prefix.is_empty() && !options.matrix_only {
            roots[0] =
                expand(circuit, roots[0], &document.prefix, &document.name, &mut 0, options)?;
        }
        let mut contents = self.lock();
        contents.declared_vars = contents.declared_vars.max(document.declared_vars);
        let roots = copy(&workspace, &roots, &mut contents.workspace);
        Ok(self.wrap_all(&mut contents, &roots))
    }

    /// Replaces in all `formulas` at once the atoms for which `replacement` has a formula.
    pub fn substitute(
        &self,
        formulas: &[Formula],
        mut replacement: impl FnMut(&Atom) -> Option<Formula>,
    ) -> Vec<Formula> {
        let formulas = self.adopt_all(formulas);
        let replacements: FxHashMap<Var, Formula> = (self.support(&formulas).into_iter())
            .filter_map(|(var, atom)| Some((var, self.adopt(&replacement(&atom)?).into_owned())))
            .collect();
        let mut contents = self.lock();
        let replaced = |var| replacements.get(&var).map(Formula::edge);
        let roots = contents.workspace.circuit.substitute(&edges(&formulas), replaced);
        self.wrap_all(&mut contents, &roots)
    }

    /// The nodes that the store holds at the moment, in use or not yet freed.
    pub fn node_count(&self) -> usize {
        self.lock().workspace.circuit.node_count()
    }

    /// Frees the gates that no formula needs now, instead of when the store next doubles.
    pub fn collect_garbage(&self) {
        lock(&self.0).collect();
    }

    pub(crate) fn of(workspace: Workspace, declared_vars: u32) -> Self {
        let collect_at = 2 * workspace.circuit.node_count();
        Self(Arc::new(Mutex::new(Contents {
            workspace,
            declared_vars,
            collect_at,
            ..Contents::default()
        })))
    }

    /// Whether a formula of this store has had `atom`, or a header has declared it.
    pub(crate) fn knows(&self, atom: &Atom) -> bool {
        let contents = self.lock();
        contents.workspace.vocabulary.find(atom).is_some()
            || atom.number().is_some_and(|number| number <= contents.declared_vars)
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Locks the store, and may move its nodes first: no edge outlives the guard it was read under.
    pub(crate) fn lock(&self) -> MutexGuard<'_, Contents> {
        let mut contents = lock(&self.0);
        if contents.size() > contents.collect_at + MIN_COLLECTED {
            contents.collect();
        }
        contents
    }

    pub(crate) fn make(&self, build: impl FnOnce(&mut Workspace) -> Edge) -> Formula {
        let mut contents = self.lock();
        let edge = build(&mut contents.workspace);
        self.wrap(&mut contents, edge)
    }

    pub(crate) fn wrap(&self, contents: &mut Contents, edge: Edge) -> Formula {
        let root = Arc::new(Root { store: self.clone(), edge: AtomicU32::new(edge.code()) });
        contents.roots.push(Arc::downgrade(&root));
        Formula::of(root)
    }

    pub(crate) fn wrap_all(&self, contents: &mut Contents, edges: &[Edge]) -> Vec<Formula> {
        edges.iter().map(|&edge| self.wrap(contents, edge)).collect()
    }

    /// `formula` as one of this store. Never holds two locks, so stores cannot deadlock.
    pub(crate) fn adopt<'a>(&self, formula: &'a Formula) -> Cow<'a, Formula> {
        if formula.store().is(self) {
            return Cow::Borrowed(formula);
        }
        let mut between = Workspace::default();
        let root = formula.copy_into(&mut between);
        Cow::Owned(self.make(|workspace| copy(&between, &[root], workspace)[0]))
    }

    /// Neighbours from one other store are copied together, as they may share most of their gates.
    pub(crate) fn adopt_all<'a>(
        &self,
        formulas: impl IntoIterator<Item = &'a Formula>,
    ) -> Vec<Cow<'a, Formula>> {
        let mut formulas: Vec<Cow<Formula>> = formulas.into_iter().map(Cow::Borrowed).collect();
        for run in formulas.chunk_by_mut(|a, b| a.store().is(b.store())) {
            if !run[0].store().is(self) {
                let mut between = Workspace::default();
                let roots = copy_all(run, &mut between);
                let mut contents = self.lock();
                let roots = copy(&between, &roots, &mut contents.workspace);
                let copies = self.wrap_all(&mut contents, &roots);
                drop(contents);
                run.iter_mut().zip(copies).for_each(|(slot, copy)| *slot = Cow::Owned(copy));
            }
        }
        formulas
    }

    /// The atoms of formulas of this store.
    pub(crate) fn support(&self, formulas: &[Cow<Formula>]) -> Vec<(Var, Atom)> {
        let Workspace { circuit, vocabulary } = &self.lock().workspace;
        let vars = circuit.support(&edges(formulas));
        vars.into_iter().map(|var| (var, vocabulary.atom(var))).collect()
    }
}

impl Contents {
    fn size(&self) -> usize {
        self.workspace.circuit.node_count() + self.roots.len() + self.encoders.len()
    }

    fn collect(&mut self) {
        let live: Vec<Arc<Root>> = self.roots.iter().filter_map(Weak::upgrade).collect();
        let edges: Vec<Edge> = live.iter().map(|root| root.edge()).chain([Edge::FALSE]).collect();
        let old = std::mem::take(&mut self.workspace.circuit);
        let moved = self.workspace.circuit.import_as_written(&old, &edges, Circuit::input);
        for (root, edge) in live.iter().zip(moved) {
            root.edge.store(edge.code(), Ordering::Relaxed);
        }
        // A copy keeps the order of the nodes, so a node's new id is its position in the cone.
        let cone = old.cone(&edges);
        let new_id = |id| cone.contains(id).then(|| NodeId::new(cone.position(id)));
        self.encoders.retain(|encoders| {
            let Some(encoders) = encoders.upgrade() else { return false };
            lock(&encoders).values_mut().for_each(|encoder| encoder.renumber(new_id));
            true
        });
        self.roots = live.iter().map(Arc::downgrade).collect();
        self.fingerprints = Fingerprints::default();
        self.collect_at = 2 * self.size();
    }
}

/// A store equals only its clones.
impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        self.is(other)
    }
}

impl Eq for Store {}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store").finish_non_exhaustive()
    }
}

/// The edges of formulas whose store is locked.
pub(crate) fn edges(formulas: &[Cow<Formula>]) -> Vec<Edge> {
    formulas.iter().map(|formula| formula.edge()).collect()
}

/// Copies `roots` gate by gate, matching atoms by name.
pub(crate) fn copy(from: &Workspace, roots: &[Edge], to: &mut Workspace) -> Vec<Edge> {
    let Workspace { circuit, vocabulary } = to;
    let input =
        |circuit: &mut Circuit, var| circuit.input(vocabulary.intern(&from.vocabulary.atom(var)));
    circuit.import_as_written(&from.circuit, roots, input)
}

/// Copies `formulas` gate by gate, neighbours from one store in one pass.
pub(crate) fn copy_all<F: Borrow<Formula>>(formulas: &[F], to: &mut Workspace) -> Vec<Edge> {
    let mut copies = Vec::with_capacity(formulas.len());
    for run in formulas.chunk_by(|a, b| a.borrow().store().is(b.borrow().store())) {
        let contents = run[0].borrow().store().lock();
        let roots: Vec<Edge> = run.iter().map(|formula| formula.borrow().edge()).collect();
        copies.extend(copy(&contents.workspace, &roots, to));
    }
    copies
}

/// The variable number of a DIMACS literal.
pub(crate) fn dimacs_number(literal: i32) -> Result<u32> {
    if literal == 0 || literal == i32::MIN {
        return Err(Error::invalid(format!("{literal} is not a literal; variables count from 1")));
    }
    Ok(literal.unsigned_abs())
}
