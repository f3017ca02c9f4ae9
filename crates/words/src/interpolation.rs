//! Interpolating terms.

use craig::{Error, Options, Result, Shape};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::blast::{Naming, split_bit};
use crate::solver::{Demand, Solver, check_interpolants};
use crate::term::{Sort, Term, TermMap, TermSet, free_variables, post_order};

/// What [`interpolate`] found.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// The parts contradict each other, and these are in the order that the shape gives them.
    Interpolants(Vec<Term>),
    /// The parts hold where each variable has this value, so there is no interpolant.
    Satisfiable(Vec<(Term, BigUint)>),
}

impl Outcome {
    /// The interpolants, if there are any.
    pub fn interpolants(self) -> Option<Vec<Term>> {
        match self {
            Self::Interpolants(interpolants) => Some(interpolants),
            Self::Satisfiable(_) => None,
        }
    }
}

/// The interpolants of the Boolean terms `parts` in `shape`, or a model.
///
/// Answers are sought over words and over bits, and the shortest is given. Each has been proved. A
/// word counts as shared as a whole. Options that name atoms know a Boolean variable by its name,
/// and the bits of `x` as `x[0]`, `x[1]` and so on. Any other name is refused, and a warning tells
/// of avoided atoms that stay. A disjunctive shape and Lyndon interpolants are refused.
///
/// ```
/// use craig::{Options, Shape};
/// use craig_words::{Term, interpolate};
///
/// let [x0, y0, x1, y1] = ["x0", "y0", "x1", "y1"].map(|name| Term::word(name, 32).unwrap());
/// let [one, seven] = [1_u8, 7].map(|value| Term::constant(value, 32).unwrap());
/// let parts = [
///     y0.equals(&seven.mul(&x0)?)?,
///     x1.equals(&x0.add(&one)?)?.and(&y1.equals(&y0.add(&seven)?)?)?,
///     y1.equals(&seven.mul(&x1)?)?.not()?,
/// ];
/// let found = interpolate(&parts, &Shape::sequence(), &Options::new())?.interpolants().unwrap();
/// assert_eq!(found[1].to_string(), "(= y1 (bvmul #x00000007 x1))");
/// # Ok::<(), craig::Error>(())
/// ```
pub fn interpolate(parts: &[Term], shape: &Shape, options: &Options) -> Result<Outcome> {
    let (node_of_part, parents) = arrange(parts, shape, options)?;
    let mut solver = Solver::new(Naming::Names, options);
    let variables = free_variables(parts);
    require_known_atoms(&variables, options)?;
    for (number, part) in with_private_names(parts, &variables).iter().enumerate() {
        solver.assert(part, number, true);
    }
    if solver.check(&[], None)? != Some(false) {
        let value = |variable: Term| solver.value(&variable).map(|value| (variable, value));
        return variables.into_iter().map(value).collect::<Result<_>>().map(Outcome::Satisfiable);
    }
    let (node_of_member, parents) = (&node_of_part, &parents);
    let demand = Demand { node_of_member, parents, options, work_limit: None, on_draft: None };
    let found = solver.interpolate(demand)?;
    found.unwanted.message().inspect(|message| options.warn(message));
    Ok(Outcome::Interpolants(found.terms))
}

/// Fails if `options` name an atom that is no bit of the `variables`.
fn require_known_atoms(variables: &[Term], options: &Options) -> Result<()> {
    let sorts: FxHashMap<&str, Sort> =
        variables.iter().filter_map(|variable| Some((variable.name()?, variable.sort()))).collect();
    let is_known = |name: &str| {
        let is_bit = |(word, index)| matches!(sorts.get(word), Some(&Sort::Word(w)) if index < w);
        sorts.get(name) == Some(&Sort::Bool) || split_bit(name).is_some_and(is_bit)
    };
    match options.named_atoms().iter().find(|atom| !is_known(&atom.to_string())) {
        Some(atom) => Err(Error::InvalidArgument(format!(
            "`{atom}` is neither a Boolean variable of the parts nor a bit such as `x[0]`"
        ))),
        None => Ok(()),
    }
}

/// `parts` with a name of its own for each bound variable that is not among the `free` ones. The
/// names of variables become those of atoms, so they must differ whatever their sorts.
fn with_private_names(parts: &[Term], free: &[Term]) -> Vec<Term> {
    let free: TermSet = free.iter().cloned().collect();
    let quantifiers = post_order(parts, |term| !term.has_quantifier());
    let bound = quantifiers.iter().flat_map(|term| term.bound()).filter(|v| !free.contains(v));
    let private = |(number, variable): (usize, &Term)| {
        (variable.clone(), Term::symbol(&format!("|{number}"), variable.sort()))
    };
    let mut images: TermMap<Term> = bound.enumerate().map(private).collect();
    let renamed =
        |part: &Term| if part.has_quantifier() { part.replaced(&mut images) } else { part.clone() };
    parts.iter().map(renamed).collect()
}

/// Checks `interpolants`, which may come from anywhere, with fresh solvers. `None` means that they
/// are valid for `parts` in `shape`, and otherwise the text says what is wrong.
pub fn check(
    parts: &[Term],
    shape: &Shape,
    interpolants: &[Term],
    options: &Options,
) -> Result<Option<String>> {
    let (node_of_part, parents) = arrange(parts, shape, options)?;
    interpolants.iter().try_for_each(Term::require_boolean)?;
    let mut conjuncts = vec![Vec::new(); parents.len()];
    parts.iter().zip(node_of_part).for_each(|(part, node)| conjuncts[node].push(part.clone()));
    let nodes: Vec<Term> = conjuncts.into_iter().map(Term::all).collect();
    check_interpolants(&nodes, &parents, interpolants, options)
}

/// The node of each part, and the parent of each node.
fn arrange(
    parts: &[Term],
    shape: &Shape,
    options: &Options,
) -> Result<(Vec<usize>, Vec<Option<usize>>)> {
    parts.iter().try_for_each(Term::require_boolean)?;
    let variables = free_variables(parts);
    if let Some(name) =
        variables.iter().filter_map(Term::name).find(|name| name.contains(['|', '\\']))
    {
        return Err(Error::InvalidArgument(format!(
            "the name `{name}` has a bar or a backslash, which no symbol may have"
        )));
    } else if options.asks_for_lyndon() {
        return Err(Error::Unsupported(
            "a word has no polarity, so terms have no Lyndon interpolant".into(),
        ));
    }
    let no_tree =
        || Error::Unsupported("terms cannot be interpolated in a disjunctive shape".into());
    let tree = shape.to_tree(parts.len())?.ok_or_else(no_tree)?;
    Ok((tree.node_of_part, tree.parents))
}
