//! Finding the interpolants of terms at the nodes of a tree, as text.

use craig::Form;
use craig_words::incremental::{self, Demand, Naming, Solver};
use craig_words::{Operator, Term};
use rustc_hash::FxHashSet;

use super::{Draft, Interpreter};
use crate::Dialect;
use crate::answer::{self, Layout};
use crate::assertions::Partition;
use crate::expr::Expr;
use crate::fault::Result;
use crate::steering::Resolver;
use crate::symbols::Origin;

impl Interpreter {
    /// The interpolants of the members of the latest check, which has a refutation.
    pub(super) fn separate_members(
        &mut self,
        command: Expr,
        partition: &Partition,
        layout: &Layout,
    ) -> Result<Vec<String>> {
        let parts = self.assertions.arranged(partition);
        // A request that spells out an assertion without a name can divide a part of the solver.
        if !self.assertions.solver.can_separate(&partition.node_of_member) {
            let found = self.separate_terms(command, &partition.parents, &parts, layout)?;
            return found.ok_or_else(|| {
                command.fault("a second search found no refutation, which is a bug")
            });
        }
        self.answer(command, None, partition, &conjunctions(command, &parts)?, layout)
    }

    /// The interpolants of `parts` by a search of their own, unless those have a model.
    pub(super) fn separate_terms(
        &mut self,
        command: Expr,
        parents: &[Option<usize>],
        parts: &[Vec<Term>],
        layout: &Layout,
    ) -> Result<Option<Vec<String>>> {
        let parts = conjunctions(command, parts)?;
        let mut solver = Solver::new(Naming::Numbers, &self.configuration.options());
        let used: FxHashSet<Term> = parts.iter().flat_map(Term::variables).collect();
        let declared = self.symbols.of_origin(Origin::Declared).map(|symbol| &symbol.body);
        declared
            .filter(|variable| used.contains(variable))
            .for_each(|variable| solver.declare(variable));
        for (node, part) in parts.iter().enumerate() {
            solver.assert(part, node, true);
        }
        let verdict = solver.check(&[], self.configuration.settings.work_limit_per);
        let has_model = verdict.and_then(|verdict| verdict.ok_or(craig::Error::Interrupted));
        if has_model.map_err(|error| command.failed(&error))? {
            return Ok(None);
        }
        let partition =
            Partition { parents: parents.to_vec(), node_of_member: (0..parts.len()).collect() };
        self.answer(command, Some(&mut solver), &partition, &parts, layout).map(Some)
    }

    /// The answer of a `solver` that has refuted `parts`, or else of the one that holds the assertions.
    fn answer(
        &mut self,
        command: Expr,
        solver: Option<&mut Solver>,
        partition: &Partition,
        parts: &[Term],
        layout: &Layout,
    ) -> Result<Vec<String>> {
        let (configuration, Partition { parents, node_of_member }) =
            (&self.configuration, partition);
        let (settings, symbols) = (&configuration.settings, &self.symbols);
        let spent = solver.as_ref().map_or(0, |own| own.work());
        let work_limit = settings.work_limit_per.map(|limit| limit.saturating_sub(spent));
        let solver = solver.unwrap_or(&mut self.assertions.solver);
        let has_words = parts.iter().any(Term::has_words);
        // Theta, which speaks these dialects, reads `bvmul` as `bvadd`.
        let allows_products = !matches!(settings.dialect, Dialect::MathSat | Dialect::Bitwuzla)
            || !has_words
            || parts.iter().flat_map(Term::operators).any(|operator| operator == Operator::Mul);
        let summary = self.summary;
        // An answer that is to be checked cannot be given before that.
        let on_draft = self.draft_hook.as_ref().filter(|_| !settings.check).map(|hook| {
            move |draft: incremental::Draft| {
                let (spellings, layout) = (symbols.spellings.clone(), layout.clone());
                let options = settings.options.clone();
                let text = Box::new(move || {
                    let found = draft();
                    found.unwanted.message().inspect(|message| options.warn(message));
                    Ok(layout.text(&spellings.of_terms(&found.terms, allows_products)?))
                });
                hook(Some(Draft { summary, text }));
            }
        });
        let mut find = || -> craig::Result<_> {
            let (known, options) = (&mut self.steered_names, configuration.options());
            let resolver = Resolver { solver, symbols, known, options };
            let options = &settings.steering.apply(&configuration.lemmas, resolver)?;
            let on_draft = on_draft.as_ref().map(|hook| hook as &dyn Fn(incremental::Draft));
            let demand = Demand { node_of_member, parents, options, work_limit, on_draft };
            if settings.steering.form == Form::Circuit && !has_words {
                let found = solver.interpolate_in_bits(demand)?;
                let text = |formula| answer::of_formula(formula, solver, &symbols.spellings);
                let texts = found.iter().map(text).collect::<craig::Result<_>>()?;
                return Ok((texts, solver.unwanted(&found, options)));
            }
            let found = solver.interpolate(demand)?;
            Ok((symbols.spellings.of_terms(&found.terms, allows_products)?, found.unwanted))
        };
        let (texts, unwanted) = find().map_err(|error| command.failed(&error))?;
        if self.configuration.settings.check {
            self.check_answer(command, parents, parts, &texts)?;
        }
        unwanted.message().inspect(|message| self.initial.options.warn(message));
        self.unwanted = unwanted;
        Ok(texts)
    }
}

fn conjunctions(command: Expr, parts: &[Vec<Term>]) -> Result<Vec<Term>> {
    let conjunction = |terms: &Vec<Term>| match &terms[..] {
        [only] => Ok(only.clone()),
        _ => Term::apply(Operator::And, terms).map_err(|error| command.failed(&error)),
    };
    parts.iter().map(conjunction).collect()
}
