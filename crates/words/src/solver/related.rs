//! A second search in bits, with the relations between the words that the first answer compares bit
//! by bit as further atoms.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use craig::{Aig, Answer, Effort, Error, Formula, Result, Session, Shape};

use super::Solver;
use super::request::Request;
use crate::blast::Blaster;
use crate::{Sort, Term, Variables};

/// Relations need about this many parentheses for each word, so they cannot beat a shorter answer.
const SIZE_PER_RELATED_WORD: usize = 3;
/// At normal effort they are tried if the first search took at most this work, a few hundredths of a
/// second,
const FREE_WORK: u64 = 3_000_000;
/// and this much more for each parenthesis that might be saved.
const WORK_PER_PARENTHESIS: u64 = 30_000;
/// The second refutation may take the free work and this many times the work of the first.
const WORK_FACTOR: u64 = 4;
/// Between narrower words, a comparison is a few clauses anyway.
const MIN_WIDTH: usize = 4;
/// The relations grow with the square of the number of words.
const MAX_WORDS: usize = 12;
/// Two words are related if one in this many of their positions meet.
const POSITIONS_PER_MEETING: usize = 2;

impl Solver {
    /// Other interpolants, if they promise to be shorter than `found`, whose text has `size`
    /// parentheses and whose refutation took `work`.
    pub(super) fn answer_by_relations(
        &mut self,
        request: &Request,
        found: &[Formula],
        size: usize,
        work: u64,
    ) -> Result<Option<Vec<Formula>>> {
        let (options, words) = (request.options, related_words(found, &self.blaster));
        let is_affordable = match options.chosen_effort() {
            Effort::Fast => false,
            Effort::Normal => work <= FREE_WORK + WORK_PER_PARENTHESIS * size as u64,
            _ => true,
        };
        let is_steered = !options.accepts_any_function() || options.ranks_atoms();
        if words.is_empty()
            || size <= SIZE_PER_RELATED_WORD * words.len()
            || !is_affordable
            || is_steered
            || self.work_left() < work
        {
            return Ok(None);
        }
        log::info!("trying relations between {} words", words.len());
        let mut variables = Variables::new();
        for word in &words {
            variables.add(word.name().unwrap_or_default(), &self.blaster.word(word)?)?;
        }
        let parts = request.tree.parts.iter().map(|part| self.blaster.formula(part));
        let extended = variables.with_relations(&parts.collect::<Result<Vec<_>>>()?)?;
        let mut session = Session::with_options(self.blaster.store(), options);
        for (node, part) in extended.parts.iter().enumerate() {
            session.add_formula(node, part)?;
        }
        let (budget, left) = (FREE_WORK + WORK_FACTOR * work, self.work_left());
        session.set_budget(Some(budget.min(left)));
        match session.solve(&[])? {
            Answer::Unsatisfiable(refutation) => {
                let shape = Shape::tree(request.tree.parents.iter().copied());
                Ok(Some(
                    extended.expand(
                        &refutation.interpolants(
                            &shape,
                            &variables
                                .avoiding_bits(options)
                                .work_limit(left.min(budget + WORK_PER_PARENTHESIS * size as u64)),
                        )?,
                    ),
                ))
            }
            Answer::Satisfiable(_) => Err(Error::Bug("a second search found a model".into())),
            Answer::Unknown => Ok(None),
        }
    }
}

/// The words of one width whose bits meet in `found` position by position, in a gate or in two
/// that follow each other. Those with most meetings come first.
fn related_words(found: &[Formula], blaster: &Blaster) -> Vec<Term> {
    let aig = Aig::new(found);
    let owner =
        |atom| blaster.owner(atom).and_then(|(word, at)| Some((word.name()?, word.sort(), at)));
    let bits: Vec<_> = aig.inputs.iter().map(owner).collect();
    let bit = |literal: u32| *bits.get((literal as usize / 2).checked_sub(1)?)?;
    let nearby = |literal: u32| match (literal as usize / 2).checked_sub(1 + bits.len()) {
        Some(gate) => aig.gates[gate],
        None => [literal; 2],
    };
    let mut meetings: BTreeMap<_, BTreeSet<usize>> = BTreeMap::new();
    for &[left, right] in &aig.gates {
        for (a, b) in nearby(left).into_iter().flat_map(|a| nearby(right).map(|b| (a, b))) {
            if let (
                Some((x, sort @ Sort::Word(width @ MIN_WIDTH..), at)),
                Some((y, other, also_at)),
            ) = (bit(a), bit(b))
                && x != y
                && (sort, at) == (other, also_at)
            {
                meetings.entry(([x.min(y), x.max(y)], width)).or_default().insert(at);
            }
        }
    }
    meetings.retain(|&(_, width), positions| POSITIONS_PER_MEETING * positions.len() >= width);
    let mut pairs: Vec<_> = meetings.into_iter().collect();
    pairs.sort_by_key(|(_, positions)| Reverse(positions.len()));
    let mut seen = BTreeSet::new();
    let words = pairs.into_iter().flat_map(|((pair, width), _)| pair.map(|name| (name, width)));
    let words = words.filter(|&word| seen.insert(word)).take(MAX_WORDS);
    words.map(|(name, width)| Term::symbol(name, Sort::Word(width))).collect()
}
