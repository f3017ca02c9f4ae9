//! Which interpolants are wanted of many parts.

use craig_interpolate::{Interpolant, Tree};
use craig_logic::{Circuit, Polarity, Var, Workspace};

use crate::{Error, Formula, Result};

/// How parts, numbered from zero, are arranged. Each interpolant uses only the atoms that the
/// parts behind it share with the others.
///
/// ```
/// use craig::{Options, Problem, Shape};
///
/// let mut problem = Problem::from_formulas(["p", "q", "!p | !q"])?;
/// problem.set_shape(Shape::tree([Some(2), Some(2), None]));
/// let found = problem.interpolate(&Options::new())?.interpolants().unwrap();
/// assert_eq!([found[0].to_string(), found[1].to_string()], ["p", "q"]);
/// # Ok::<(), craig::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Shape {
    kind: Kind,
    groups: Option<Vec<Vec<usize>>>,
}

#[derive(Clone, Debug, Default)]
enum Kind {
    #[default]
    Sequence,
    Tree(Vec<Option<usize>>),
    Symmetric,
    Disjunctive(Formula),
}

/// A shape that fits a number of parts.
pub(crate) enum Arrangement {
    Tree(Tree),
    /// A formula whose variable `k` stands for part `k`.
    Skeleton(Interpolant),
}

impl Shape {
    /// One interpolant between each part and the next, which is the default. Each follows from the
    /// one before and the part between them, and the last contradicts the last part.
    pub fn sequence() -> Self {
        Self::default()
    }

    /// One interpolant, with the parts `a` as A and all others as B.
    pub fn binary(a: impl IntoIterator<Item = usize>) -> Self {
        Self::sequence().grouped([a.into_iter().collect(), Vec::new()])
    }

    /// One interpolant for each part but the root, given each part's parent. It follows from the
    /// part and its children's interpolants; at the root these are contradictory.
    pub fn tree(parents: impl IntoIterator<Item = Option<usize>>) -> Self {
        Self { kind: Kind::Tree(parents.into_iter().collect()), groups: None }
    }

    /// One interpolant for each part. It follows from the part alone, and together they are
    /// contradictory.
    pub fn symmetric() -> Self {
        Self { kind: Kind::Symmetric, groups: None }
    }

    /// One interpolant for each part, where the parts are not conjoined but combined by
    /// `skeleton`: a formula without negation whose atom `k + 1` stands for part `k`, such as
    /// `(1 | 2) & 3`. Each follows from its part, and in their places the skeleton is unsatisfiable.
    pub fn disjunctive(skeleton: &Formula) -> Self {
        Self { kind: Kind::Disjunctive(skeleton.clone()), groups: None }
    }

    /// Arranges `groups` of parts instead of single parts. A part in no group joins the root of a
    /// tree, or else the last group.
    pub fn grouped(self, groups: impl IntoIterator<Item = Vec<usize>>) -> Self {
        Self { groups: Some(groups.into_iter().collect()), ..self }
    }

    /// One more than the largest part that the shape names.
    pub(crate) fn parts_named(&self) -> usize {
        match (&self.groups, &self.kind) {
            (Some(groups), _) => groups.iter().flatten().max().map_or(0, |p| p.saturating_add(1)),
            (None, Kind::Tree(parents)) => parents.len(),
            (None, _) => 0,
        }
    }

    pub(crate) fn arrange(&self, part_count: usize) -> Result<Arrangement> {
        let count = self.groups.as_ref().map_or(part_count, Vec::len);
        if count < 2 {
            return Err(Error::invalid(format!(
                "interpolation needs two or more parts, not {count}"
            )));
        }
        let (parents, rest) = match &self.kind {
            Kind::Sequence => ((1..count).map(Some).chain([None]).collect(), count - 1),
            Kind::Symmetric => {
                (vec![Some(count); count].into_iter().chain([None]).collect(), count - 1)
            }
            Kind::Tree(parents) if parents.len() == count => {
                (parents.clone(), parents.iter().position(Option::is_none).unwrap_or(0))
            }
            Kind::Tree(parents) => {
                let nodes = parents.len();
                return Err(Error::invalid(format!(
                    "the tree has {nodes} nodes for {count} parts"
                )));
            }
            Kind::Disjunctive(_) if self.groups.is_some() => {
                return Err(Error::invalid("a disjunctive shape groups its parts by its skeleton"));
            }
            Kind::Disjunctive(skeleton) => {
                return skeleton.inspect(|w, root| numbered(w, root, count));
            }
        };
        let tree = Tree::new(self.nodes_of_parts(part_count, rest)?, parents);
        let no_tree =
            || Error::invalid("the parents form no tree: one root must be above all parts");
        tree.map(Arrangement::Tree).ok_or_else(no_tree)
    }

    fn nodes_of_parts(&self, part_count: usize, rest: usize) -> Result<Vec<usize>> {
        let Some(groups) = &self.groups else { return Ok((0..part_count).collect()) };
        let mut nodes = vec![None; part_count];
        for (node, group) in groups.iter().enumerate() {
            for &part in group {
                let cause = match nodes.get_mut(part).map(|slot| slot.replace(node)) {
                    None => {
                        format!("there is no part {part}, as the {part_count} parts count from 0")
                    }
                    Some(Some(other)) if other != node => format!("part {part} is in two groups"),
                    Some(_) => continue,
                };
                return Err(Error::invalid(cause));
            }
        }
        Ok(nodes.into_iter().map(|node| node.unwrap_or(rest)).collect())
    }
}

fn numbered(workspace: &Workspace, root: craig_logic::Edge, count: usize) -> Result<Arrangement> {
    let signature = workspace.circuit.signature(&[root]);
    let part_of = |var| workspace.vocabulary.atom(var).number().map(|number| number as usize - 1);
    let fits = |var| signature.polarity(var) == Polarity::POSITIVE && part_of(var) < Some(count);
    if !signature.vars().all(|var| part_of(var).is_some() && fits(var)) {
        let cause =
            format!("a skeleton joins the numbers 1 to {count} by & and |, with no negation");
        return Err(Error::invalid(cause));
    }
    let mut circuit = Circuit::new();
    let input = |circuit: &mut Circuit, var| circuit.input(Var::new(part_of(var).unwrap_or(0)));
    let roots = circuit.import_with(&workspace.circuit, &[root], input);
    Ok(Arrangement::Skeleton(Interpolant::new(&circuit, &roots)))
}
