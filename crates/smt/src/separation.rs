//! Formulas at the nodes of a tree: finding their interpolants, and checking them.

use craig::{
    Aig, Answer, Atom, Effort, Formula, Interpolants, Options, Problem, Result, Session, Shape,
    Store, System, Violation,
};
use craig_words::Variables;

use crate::encoding::{Auxiliaries, add_alone};
use crate::related::related_words;
use crate::symbols::Symbols;
use crate::{Settings, answer};

/// Parentheses: relations need about this many for each word, so they cannot beat fewer.
const SIZE_PER_RELATED_WORD: usize = 3;
/// Work: trying relations costs a few times the first search. At normal effort that search may have
/// taken this, a few hundredths of a second,
const FREE_WORK: u64 = 3_000_000;
/// and this much more for each parenthesis that might be saved.
const WORK_PER_PARENTHESIS: u64 = 30_000;

pub(crate) struct Separation {
    parents: Vec<Option<usize>>,
    /// By node.
    parts: Vec<Vec<Formula>>,
}

/// Interpolants over bits, and the work of the search for their refutation.
pub(crate) type Found = (Interpolants, u64);

impl Separation {
    pub(crate) fn new(parents: Vec<Option<usize>>, parts: Vec<Vec<Formula>>) -> Self {
        Self { parents, parts }
    }

    fn shape(&self) -> Shape {
        Shape::tree(self.parents.iter().copied())
    }

    /// The interpolants by a search of their own, unless there is a model.
    pub(crate) fn solve(&self, store: &Store, options: &Options) -> Result<Option<Found>> {
        let (mut session, mut auxiliaries) =
            (Session::with_options(store, options), Auxiliaries::default());
        for (node, formulas) in self.parts.iter().enumerate() {
            add_alone(&mut session, node, &store.all(formulas), &mut auxiliaries)?;
        }
        let Answer::Unsatisfiable(refutation) = session.solve(&[])? else { return Ok(None) };
        let found = refutation.interpolants(&self.shape(), options)?;
        Ok(Some((found, session.work())))
    }

    /// The terms for `found`, or shorter ones that relations between words give.
    pub(crate) fn answer(
        &self,
        (found, work): &Found,
        symbols: &Symbols,
        settings: &Settings,
        options: &Options,
    ) -> Result<Vec<String>> {
        let terms = answer::terms(found, settings.steering.form, symbols)?;
        let (size, words) = (answer::size(&terms), related_words(found, symbols));
        log::info!(
            "{} interpolants of {} gates and {size} parentheses",
            found.len(),
            found.gate_count()
        );
        let is_affordable = match settings.effort {
            Effort::Fast => false,
            Effort::Normal => *work <= FREE_WORK + WORK_PER_PARENTHESIS * size as u64,
            _ => true,
        };
        let is_free = settings.system == System::Auto && settings.steering.is_neutral();
        if words.is_empty()
            || size <= SIZE_PER_RELATED_WORD * words.len()
            || !is_affordable
            || !is_free
        {
            return Ok(terms);
        }
        log::info!("trying relations between {} words", words.len());
        let store = found[0].store();
        let parts: Vec<Formula> = self.parts.iter().map(|formulas| store.all(formulas)).collect();
        let mut variables = Variables::new();
        for name in words {
            symbols.word(name).map(|word| variables.add(name, word)).transpose()?;
        }
        match variables.interpolate(&parts, &self.shape(), options) {
            Ok(Some(related)) => {
                let others = answer::terms(&related, settings.steering.form, symbols)?;
                Ok(if answer::size(&others) < size { others } else { terms })
            }
            Err(craig::Error::Interrupted | craig::Error::SizeLimit(_)) => Ok(terms),
            Err(error) => Err(error),
            Ok(None) => Err(craig::Error::Bug("a second search found a model".into())),
        }
    }

    /// What is wrong with `claimed`. A word is shared as a whole, whichever of its bits occur.
    pub(crate) fn check(
        &self,
        store: &Store,
        symbols: &Symbols,
        claimed: &[Formula],
        options: &Options,
    ) -> Result<Option<Violation>> {
        let mut problem = Problem::new();
        for formulas in &self.parts {
            let names = symbols.words_in(formulas).into_iter();
            let words = names.filter_map(|name| symbols.word(name));
            let bits = words.flat_map(|word| Aig::new(word.bits()).inputs).collect();
            problem.add_formula(&store.all(formulas));
            problem.add_formula(&mention(store, bits));
        }
        let pairs = (0..self.parts.len()).map(|node| vec![2 * node, 2 * node + 1]);
        problem.set_shape(self.shape().grouped(pairs));
        problem.check(claimed, options)
    }
}

/// A tautology in which all of `atoms` occur.
fn mention(store: &Store, atoms: Vec<Atom>) -> Formula {
    let count = atoms.len() as u32;
    let gate = |at: u32| if at == 0 { 0 } else { 2 * (count + at) };
    let gates = (0..count).map(|at| [gate(at), 2 * (at + 1)]).collect();
    let formulas = Aig::from_arrays(atoms, gates, vec![gate(count) + 1]);
    formulas
        .and_then(|aig| aig.to_formulas(store))
        .expect("each gate follows its operands")
        .remove(0)
}
