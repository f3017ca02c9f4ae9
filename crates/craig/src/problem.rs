//! A problem given once and for all: its parts, and interpolating and checking them.

use std::ops::Range;

use craig_formats::{Quantifier, XorCnf};
use craig_interpolate::{Answer, Interpolation, Task};
use craig_logic::{Cnf, Edge, Part, Var, Workspace};

use crate::atoms::import;
use crate::quantifiers::Binder;
use crate::shape::Arrangement;
use crate::store::dimacs_number;
use crate::{
    Atom, Error, Formula, Interpolants, Model, Options, Outcome, Proof, Result, Shape, Source,
    Store, Violation,
};

/// A list of parts, numbered from zero, whose conjunction is expected to be unsatisfiable.
///
/// ```
/// use craig::{Options, Problem};
///
/// let mut problem = Problem::new();
/// problem.add_clauses([vec![1], vec![-1, 2]])?;
/// problem.add_clauses([[-2]])?;
/// let found = problem.interpolate(&Options::new())?.interpolants().unwrap();
/// assert_eq!(found.to_string(), "2");
/// assert!(problem.check(&found, &Options::new())?.is_none());
/// # Ok::<(), craig::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub(crate) workspace: Workspace,
    pub(crate) parts: Vec<Part>,
    pub(crate) shape: Shape,
    /// The largest DIMACS number in use or claimed by a header.
    pub(crate) declared_vars: u32,
    /// The numbers up to this one are known as atoms, even if no part has them.
    pub(crate) known_vars: u32,
    /// The stores of the formulas that were added. Their atoms are known too, since building a
    /// formula can simplify some away.
    pub(crate) stores: Vec<Store>,
    /// The gates that eliminating quantifiers has made, whose total the size limit bounds.
    pub(crate) expanded_gates: usize,
    /// For each file whose groups interleave: its first part, and the position in the file of
    /// each clause from there on. Proof files count clauses in the file's order.
    pub(crate) file_orders: Vec<(usize, Vec<u32>)>,
    /// The quantifier blocks of the QDIMACS files, outermost first.
    pub(crate) prefix: Vec<(Quantifier, Vec<Var>)>,
    /// The same blocks file by file, as they bind the variables of their parts.
    pub(crate) binders: Vec<Binder>,
    /// The atoms of the files' `c p show` lines, or for a file without those of its `c ind` lines.
    pub(crate) projection: Option<Vec<Atom>>,
    /// The atoms of all `c ind` lines.
    pub(crate) independent: Vec<Atom>,
    /// The parts that were written with XOR clauses, each with its lines, which a split counts.
    pub(crate) xor_parts: Vec<(usize, XorCnf)>,
    /// The parts that are held negated, and whose interpolants are negated back.
    pub(crate) conclusions: Range<usize>,
}

impl Problem {
    /// A problem with no part.
    pub fn new() -> Self {
        Self::default()
    }

    /// The problem with one part for each formula text.
    pub fn from_formulas(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut problem = Self::new();
        for (number, text) in (1..).zip(texts) {
            let name = format!("<formula {number}>");
            problem.read(Source::formula(&name, text.as_ref()), &Options::new())?;
        }
        Ok(problem)
    }

    /// Appends a part of clauses, which are lists of DIMACS literals without the final zero.
    pub fn add_clauses(
        &mut self,
        clauses: impl IntoIterator<Item = impl AsRef<[i32]>>,
    ) -> Result<()> {
        let mut cnf = Cnf::new();
        for clause in clauses {
            let clause = clause.as_ref();
            for &literal in clause {
                self.known_vars = self.known_vars.max(dimacs_number(literal)?);
            }
            let vocabulary = &mut self.workspace.vocabulary;
            cnf.push_iter(
                clause.iter().map(|l| vocabulary.intern_number(l.unsigned_abs()).lit(*l > 0)),
            );
        }
        self.parts.push(Part::Clauses(cnf));
        Ok(())
    }

    /// Appends a part that is `formula`.
    pub fn add_formula(&mut self, formula: &Formula) {
        let root = import(std::slice::from_ref(formula), &mut self.workspace)[0];
        self.parts.push(Part::Formula(root));
        if self.stores.last() != Some(formula.store()) {
            self.stores.push(formula.store().clone());
        }
    }

    /// Appends the parts of an input: one for each GCNF group, AIGER output or `;`-separated
    /// formula, and one for plain DIMACS. A QDIMACS prefix binds its variables within its part,
    /// unless a later call has [`Options::matrix_only`].
    ///
    /// If a line such as `c 2 cache` names a variable, that name means the variable in every part.
    pub fn read(&mut self, source: Source, options: &Options) -> Result<()> {
        let document = source.read(&mut self.workspace, self.expanded_gates, options)?;
        self.expanded_gates += document.expanded_gates;
        self.known_vars = self.known_vars.max(document.known_vars);
        self.declared_vars = self.declared_vars.max(document.declared_vars);
        self.file_orders.extend(document.file_positions.map(|order| (self.parts.len(), order)));
        if !document.prefix.is_empty() {
            let (parts, blocks) = (self.parts.len()..self.parts.len() + 1, document.prefix.clone());
            self.binders.push(Binder { file: document.name, parts, blocks });
        }
        self.independent.extend(document.independent.iter().flatten().cloned());
        // Beside `c p show`, a `c ind` line is only a hint to a model counter.
        if let Some(atoms) = document.shown.or(document.independent) {
            self.projection.get_or_insert_default().extend(atoms);
        }
        self.xor_parts.extend((self.parts.len()..).zip(document.xor_parts));
        self.parts.extend(document.parts);
        self.prefix.extend(document.prefix);
        self.replace_labels()
    }

    /// The number of parts.
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// The largest variable count of any DIMACS header read, or the largest number in those files.
    pub fn declared_variables(&self) -> u32 {
        self.declared_vars
    }

    /// The number of clauses in `part`, if there is such a part and it was given as clauses.
    /// An XOR clause counts as one.
    pub fn clause_count(&self, part: usize) -> Option<usize> {
        if let Some((_, written)) = self.xor_parts.iter().find(|(own, _)| *own == part) {
            return Some(written.lines.len());
        }
        match self.parts.get(part)? {
            Part::Clauses(cnf) => Some(cnf.len()),
            Part::Formula(_) => None,
        }
    }

    /// Divides the last part, which must be clauses, in two: its first `count` and the rest.
    pub fn split_last(&mut self, count: usize) -> Result<()> {
        let last = self.parts.len().wrapping_sub(1);
        let Some(total) = self.clause_count(last) else {
            return Err(Error::invalid("only a part of clauses can be split"));
        };
        if count > total {
            return Err(Error::invalid(format!("cannot split after clause {count} of {total}")));
        }
        let rest = match (self.xor_parts.last_mut(), &mut self.parts[last]) {
            (Some((own, written)), part) if *own == last => {
                let (rest, circuit) = (written.split_off(count), &mut self.workspace.circuit);
                *part = written.to_part(circuit);
                self.xor_parts.push((last + 1, rest.clone()));
                rest.to_part(circuit)
            }
            (_, Part::Clauses(cnf)) => {
                let rest = cnf.iter().skip(count).collect();
                cnf.truncate(count);
                Part::Clauses(rest)
            }
            (_, Part::Formula(_)) => unreachable!("a formula has no count of clauses"),
        };
        if let Some(binder) = self.binders.last_mut().filter(|b| b.parts.end == self.parts.len()) {
            binder.parts.end += 1;
        }
        self.parts.push(rest);
        Ok(())
    }

    /// Replaces `part` by its negation. With the last part negated, the interpolants are those of
    /// the entailment from the other parts to it.
    pub fn negate(&mut self, part: usize) -> Result<()> {
        let Some(negated) = self.parts.get_mut(part) else {
            return Err(Error::invalid(format!("there is no part {part} to negate")));
        };
        *negated = Part::Formula(!negated.to_formula(&mut self.workspace.circuit));
        self.file_orders.clear();
        self.xor_parts.retain(|&(own, _)| own != part);
        self.binders.iter_mut().filter(|b| b.parts.contains(&part)).for_each(Binder::negate);
        Ok(())
    }

    /// Sets which interpolants are wanted; the default is a sequence.
    pub fn set_shape(&mut self, shape: Shape) {
        for part in std::mem::take(&mut self.conclusions) {
            self.negate(part).expect("a conclusion is a part");
        }
        self.shape = shape;
    }

    /// Finds the interpolants, or a model.
    pub fn interpolate(&self, options: &Options) -> Result<Outcome> {
        let outcome = self.skolemized(options)?.0.interpolate_with(None, options)?;
        Ok(match outcome {
            Outcome::Satisfiable(model) if self.is_quantified(options) => {
                Outcome::Satisfiable(model.within(&self.workspace.vocabulary))
            }
            outcome => outcome,
        })
    }

    /// Finds the interpolants from `proof`, which must refute these very parts.
    pub fn interpolate_from(&self, proof: &Proof, options: &Options) -> Result<Interpolants> {
        let foreign = || Error::invalid("the proof refutes another problem");
        let (problem, _) = self.skolemized(options)?;
        if !proof.is_of(&problem, options)? {
            return Err(foreign());
        }
        problem.interpolate_with(Some(proof), options)?.interpolants().ok_or_else(foreign)
    }

    /// Checks `interpolants`, which may come from anywhere; `None` means that they are valid.
    pub fn check(&self, interpolants: &[Formula], options: &Options) -> Result<Option<Violation>> {
        if self.is_quantified(options) {
            return self.skolemized(options)?.0.check(interpolants, options);
        }
        let (workspace, claimed) = self.with_formulas(interpolants);
        let var_count = workspace.vocabulary.len();
        let task = Task { circuit: &workspace.circuit, var_count, parts: &self.parts };
        let arrangement = self.shape.arrange(self.part_count())?;
        let expected = match &arrangement {
            Arrangement::Tree(tree) => tree.cuts().count(),
            Arrangement::Skeleton(_) => self.part_count(),
        };
        if claimed.len() != expected {
            return Ok(Some(Violation::Count { expected, found: claimed.len() }));
        }
        let fault = match arrangement {
            Arrangement::Tree(tree) => {
                craig_interpolate::check(task, &tree, &claimed, &options.settings)?
            }
            Arrangement::Skeleton(skeleton) => {
                craig_interpolate::check_disjunctive(task, &skeleton, &claimed, &options.settings)?
            }
        };
        Ok(fault.map(|fault| self.flip_polarity(Violation::of(fault, &workspace.vocabulary))))
    }

    /// A copy of the workspace that also holds `interpolants`, as the engines see them.
    pub(crate) fn with_formulas(&self, interpolants: &[Formula]) -> (Workspace, Vec<Edge>) {
        let mut workspace = self.workspace.clone();
        let flipped = self.flip_conclusions(interpolants.to_vec());
        let roots = import(&flipped, &mut workspace);
        (workspace, roots)
    }

    pub(crate) fn task(&self) -> Task<'_> {
        let Workspace { circuit, vocabulary } = &self.workspace;
        Task { circuit, var_count: vocabulary.len(), parts: &self.parts }
    }

    fn interpolate_with(&self, proof: Option<&Proof>, options: &Options) -> Result<Outcome> {
        if !self.conclusions.is_empty() && options.is_one_sided() {
            let cause =
                "the conclusions of an entailment cannot be given a strength, a form or lemmas";
            return Err(Error::Unsupported(cause.into()));
        }
        let (task, settings) = (self.task(), &*self.drafting(self.steered(options)?, options));
        let answer = match self.shape.arrange(self.part_count())? {
            Arrangement::Tree(tree) => craig_interpolate::interpolate(
                task,
                &tree,
                proof.map(Proof::refutation).cloned(),
                settings,
            )?,
            Arrangement::Skeleton(_) if proof.is_some() || settings.keep_proof => {
                return Err(Error::Unsupported(
                    "disjunctive interpolants have no one proof".into(),
                ));
            }
            Arrangement::Skeleton(skeleton) => {
                craig_interpolate::interpolate_disjunctive(task, &skeleton, settings)?
            }
        };
        let vocabulary = &self.workspace.vocabulary;
        let Interpolation { interpolant, proof, evidence, labelling, mut statistics, .. } =
            match answer {
                Answer::Satisfiable(model) => {
                    return Ok(Outcome::Satisfiable(Model::of(vocabulary, &model)));
                }
                Answer::Interpolated(found) => *found,
            };
        options.note_cost(&interpolant, &settings.hints, &mut statistics);
        let formulas = self.flip_conclusions(self.formulas_of(interpolant));
        let proof = proof.map(|refutation| Proof::new(self, refutation)).transpose()?;
        Ok(Outcome::Interpolants(Interpolants { formulas, statistics, proof, labelling, evidence }))
    }
}
