//! Options that say which of the many interpolants is wanted.

use std::borrow::Cow;

use craig_interpolate::{Cost, Hints, Interpolant, Settings, Statistics};
use craig_logic::{Var, Workspace};

use crate::{Atom, Error, Form, Formula, Options, Result, Strength};

/// What an atom that is not preferred costs on top, which is more than all given costs together.
const NOT_PREFERRED: Cost = 1 << 64;
/// What an avoided atom costs on top, which is more than all those together.
const AVOIDED: Cost = 1 << 96;

/// The wishes that name atoms, and so mean something else in each problem.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wishes {
    preferred: Option<Vec<Atom>>,
    avoided: Vec<Atom>,
    costs: Option<Vec<(Atom, u32)>>,
    lemmas: Vec<Formula>,
}

/// Steering needs the system `auto`; with any other, interpolation fails. It also fails if a wish
/// has an atom that the problem does not [know](crate::Problem::knows).
impl Options {
    /// Asks for a result nearer to one side. It is the usual result with further clauses or cubes,
    /// as many as the effort finds, so it is mostly larger.
    ///
    /// ```
    /// use craig::{Options, Problem, Strength};
    ///
    /// let problem = Problem::from_formulas(["p & q", "!p & !q"])?;
    /// let text = |strength| {
    ///     let found = problem.interpolate(&Options::new().strength(strength))?.interpolants();
    ///     Ok::<_, craig::Error>(found.unwrap().to_string())
    /// };
    /// assert_eq!([text(Strength::Stronger)?, text(Strength::Weaker)?], ["p & q", "p | q"]);
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn strength(mut self, strength: Strength) -> Self {
        self.settings.strength = strength;
        self
    }

    /// Asks for clauses or cubes, gate for gate. They are enumerated whatever the effort, up to the
    /// [size limit](Self::size_limit).
    pub fn form(mut self, form: Form) -> Self {
        self.settings.form = form;
        self
    }

    /// Asks for the least total cost of the atoms that the results use, and then for few gates. An
    /// atom that is not listed costs 1.
    ///
    /// The search has a budget that follows the work of a first result.
    /// [`Statistics`](crate::Statistics) has the cost, and whether it was proved least.
    ///
    /// ```
    /// use craig::{Options, Problem};
    ///
    /// let problem = Problem::from_formulas(["p & q & r", "!p & !(q & r)"])?;
    /// let found = problem.interpolate(&Options::new().costs([("p", 3)]))?.interpolants().unwrap();
    /// assert_eq!(found.to_string(), "q & r");
    /// assert_eq!((found.statistics().cost, found.statistics().is_cost_least), (Some(2), true));
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn costs(mut self, costs: impl IntoIterator<Item = (impl Into<Atom>, u32)>) -> Self {
        self.wishes.costs =
            Some(costs.into_iter().map(|(atom, cost)| (atom.into(), cost)).collect());
        self
    }

    /// Uses as few of `atoms` as it can find a result with, and none if some result lacks them all.
    /// That ranks above any [cost](Self::costs), and has the same budget.
    pub fn avoid_atoms(mut self, atoms: impl IntoIterator<Item = impl Into<Atom>>) -> Self {
        self.wishes.avoided = atoms.into_iter().map(Into::into).collect();
        self
    }

    /// [Avoids](Self::avoid_atoms) all atoms but these, once those named there are dealt with.
    pub fn prefer_atoms(mut self, atoms: impl IntoIterator<Item = impl Into<Atom>>) -> Self {
        self.wishes.preferred = Some(atoms.into_iter().map(Into::into).collect());
        self
    }

    /// Offers formulas to build the result on. At each cut, those count whose atoms are shared and
    /// that A implies; the others do no harm. If they contradict B, the result is made of them alone.
    pub fn lemmas<'a>(mut self, lemmas: impl IntoIterator<Item = &'a Formula>) -> Self {
        self.wishes.lemmas = lemmas.into_iter().cloned().collect();
        self
    }

    /// The settings for a task with `var_count` variables, where `vars_of` gives those of an atom
    /// and refuses one that is unknown.
    pub(crate) fn steered(
        &self,
        var_count: usize,
        vars_of: impl Fn(&Atom) -> Result<Vec<Var>>,
    ) -> Result<Cow<'_, Settings>> {
        let Wishes { preferred, avoided, costs, lemmas } = &self.wishes;
        if !self.ranks_atoms() && lemmas.is_empty() {
            return Ok(Cow::Borrowed(&self.settings));
        }
        let mut given = vec![None; var_count];
        for (atom, cost) in costs.iter().flatten() {
            for var in vars_of(atom)? {
                if let Some(other) = given[var.index()].replace(*cost).filter(|c| c != cost) {
                    return Err(Error::invalid(format!("`{atom}` costs both {other} and {cost}")));
                }
            }
        }
        let mut ranks = vec![if preferred.is_some() { NOT_PREFERRED } else { 0 }; var_count];
        for atom in preferred.iter().flatten() {
            vars_of(atom)?.iter().for_each(|var| ranks[var.index()] = 0);
        }
        for atom in avoided {
            vars_of(atom)?.iter().for_each(|var| ranks[var.index()] |= AVOIDED);
        }
        let mut workspace = Workspace::default();
        let roots: Vec<_> = lemmas.iter().map(|lemma| lemma.copy_into(&mut workspace)).collect();
        let lemmas =
            roots.chunks(1).map(|root| Interpolant::new(&workspace.circuit, root)).collect();
        let atoms = Var::range(workspace.vocabulary.len()).map(|v| workspace.vocabulary.atom(v));
        let vars = atoms.map(|atom| vars_of(&atom)).collect::<Result<Vec<_>>>()?;
        let mut hints =
            Hints { lemmas, ..Hints::default() }.renamed(|var| vars[var.index()].first().copied());
        let given = given.into_iter().map(|cost| cost.map_or(costs.is_some().into(), Cost::from));
        let totals = given.zip(ranks).map(|(given, rank)| given + rank);
        hints.costs = Var::range(var_count).zip(totals).filter(|&(_, cost)| cost > 0).collect();
        Ok(Cow::Owned(Settings { hints, ..self.settings.clone() }))
    }

    /// The atoms that are named one by one.
    pub(crate) fn steered_atoms(&self) -> Vec<Atom> {
        let Wishes { preferred, avoided, costs, .. } = &self.wishes;
        let priced = costs.iter().flatten().map(|(atom, _)| atom);
        preferred.iter().flatten().chain(avoided).chain(priced).cloned().collect()
    }

    /// Adds to `statistics` what the atoms of a result cost. `hints` are those that it was made under.
    pub(crate) fn note_cost(
        &self,
        found: &Interpolant,
        hints: &Hints,
        statistics: &mut Statistics,
    ) {
        let total = || {
            let vars = found.circuit.support(&found.roots).into_iter();
            vars.map(|var| (hints.cost(var) % NOT_PREFERRED) as u64).sum()
        };
        statistics.cost = self.wishes.costs.is_some().then(total);
        statistics.is_cost_least |= self.ranks_atoms() && hints.costs.is_empty();
    }

    /// Whether some atoms are avoided or preferred.
    #[doc(hidden)]
    pub fn ranks_atoms(&self) -> bool {
        self.wishes.costs.is_some()
            || self.wishes.preferred.is_some()
            || !self.wishes.avoided.is_empty()
    }

    /// Whether a result should do without `atom`.
    #[doc(hidden)]
    pub fn avoids(&self, atom: &Atom) -> bool {
        let Wishes { preferred, avoided, .. } = &self.wishes;
        avoided.contains(atom) || preferred.as_ref().is_some_and(|atoms| !atoms.contains(atom))
    }

    pub(crate) fn has_costs(&self) -> bool {
        self.wishes.costs.is_some()
    }

    /// Whether steering tells an interpolant from its negation.
    pub(crate) fn is_one_sided(&self) -> bool {
        let Settings { strength, form, .. } = self.settings;
        strength != Strength::Any || form != Form::Circuit || !self.wishes.lemmas.is_empty()
    }
}
