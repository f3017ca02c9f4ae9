//! Results that are clauses or cubes gate for gate, written as just that.

use std::io::{self, Write};

use craig_logic::Edge;
use rustc_hash::FxHashSet;

use super::Numbering;

/// A way to read a formula as lists of literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NormalForm {
    /// A conjunction of disjunctions.
    Clauses,
    /// A disjunction of conjunctions.
    Cubes,
}

/// Clauses or cubes, whose literals are edges to inputs.
pub type Lists = Vec<Vec<Edge>>;

impl NormalForm {
    /// The lists of `root` if it has this form, given the `operands` of each gate.
    pub fn lists(self, root: Edge, operands: impl Fn(Edge) -> Option<[Edge; 2]>) -> Option<Lists> {
        let conjuncts = |root: Edge| {
            let (mut pending, mut seen, mut found) = (vec![root], FxHashSet::default(), Vec::new());
            while let Some(edge) = pending.pop() {
                match operands(edge) {
                    _ if edge == Edge::TRUE || !seen.insert(edge) => {}
                    Some([a, b]) if !edge.is_negated() => pending.extend([b, a]),
                    _ => found.push(edge),
                }
            }
            found
        };
        let (is_dual, mut lists) = (self == Self::Cubes, Vec::new());
        for clause in conjuncts(root ^ is_dual) {
            let cube = conjuncts(!clause);
            if cube.iter().any(|&edge| operands(edge).is_some()) {
                return None;
            } else if !cube.contains(&Edge::FALSE) {
                lists.push(cube.into_iter().map(|edge| edge ^ !is_dual).collect());
            }
        }
        Some(lists)
    }
}

/// The lists of all outputs of a result.
pub(super) struct Flat<'a> {
    pub numbering: &'a Numbering,
    pub form: NormalForm,
    pub outputs: Vec<Lists>,
}

/// How a format spells a conjunction or disjunction, as its start, its separator and its end, and
/// a negated atom.
pub(super) struct Notation {
    pub and: [&'static str; 3],
    pub or: [&'static str; 3],
    pub not: [&'static str; 2],
    /// Around a list of two or more literals among others.
    pub brackets: [&'static str; 2],
}

impl<'a> Flat<'a> {
    /// `None` unless every output has the `form`.
    pub fn new(numbering: &'a Numbering, form: NormalForm) -> Option<Self> {
        let lists = |&root: &Edge| form.lists(root, |edge| numbering.operands(edge));
        let mut outputs: Vec<Lists> = numbering.roots.iter().map(lists).collect::<Option<_>>()?;
        outputs.iter_mut().flatten().for_each(|list| list.sort_unstable());
        Some(Self { numbering, form, outputs })
    }

    /// The position of the atom of `literal` among those of the result.
    pub fn atom(&self, literal: Edge) -> usize {
        self.numbering.atom_index(literal).expect("a literal is an atom")
    }

    /// Writes the output at `position`, with these names of the `atoms`.
    pub fn write(
        &self,
        out: &mut impl Write,
        position: usize,
        atoms: &[String],
        notation: &Notation,
    ) -> io::Result<()> {
        let (lists, is_cubes) = (&self.outputs[position], self.form == NormalForm::Cubes);
        let join = |is_disjunction: bool, mut items: Vec<String>| {
            let [start, between, end] = if is_disjunction { notation.or } else { notation.and };
            match items.len() {
                0 => (!is_disjunction).to_string(),
                1 => items.remove(0),
                _ => [start, &items.join(between), end].concat(),
            }
        };
        let around = |[start, end]: [&str; 2], text: &str, is_wanted: bool| {
            if is_wanted { [start, text, end].concat() } else { text.to_owned() }
        };
        let literal =
            |&edge: &Edge| around(notation.not, &atoms[self.atom(edge)], edge.is_negated());
        let list = |list: &Vec<Edge>| {
            let text = join(!is_cubes, list.iter().map(literal).collect());
            around(notation.brackets, &text, list.len() > 1 && lists.len() > 1)
        };
        out.write_all(join(is_cubes, lists.iter().map(list).collect()).as_bytes())
    }
}
