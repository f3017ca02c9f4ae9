//! From a formula over bits to a term over words.
//!
//! Gates that read one word or two are recognized by their functions, and the operands of long
//! conjunctions are gathered by word. What is left stays Boolean, over single bits.

mod bdd;
mod facts;
mod graph;
mod outline;
mod speaker;
mod terms;

use craig::{Aig, Atom, Formula, Store};

pub(crate) use self::bdd::Bit;
use self::graph::{Graph, Literal};
use self::outline::{Outline, outline};
use self::speaker::{Meaning, Speaker};
use self::terms::{Term, Terms};
use crate::Variables;

/// The least numbers of bits to gather into one fact. A few bits that have names anyway are
/// shorter one by one, so each is tried and the shortest text wins.
const GATHERINGS: [usize; 3] = [2, 3, 5];

/// `formula` as one SMT-LIB term over `variables` and its other atoms.
pub(crate) fn to_smt2(formula: &Formula, variables: &Variables) -> String {
    let aig = Aig::new(std::slice::from_ref(formula));
    let bits: Vec<Option<Bit>> = aig.inputs.iter().map(|atom| variables.bit(atom)).collect();
    if bits.iter().all(Option::is_none) {
        return formula.to_smt2();
    } else if aig.gates.as_flattened().iter().any(|&operand| operand < 2) {
        // Substitution folds the constants that a formula has kept as written.
        return to_smt2(&formula.substitute(|_| None), variables);
    }
    let scratch = Store::new();
    let symbol = |atom: Atom| scratch.atom(atom).to_smt2();
    let words: Vec<(String, usize)> =
        variables.iter().map(|(name, word)| (symbol(name.into()), word.width())).collect();
    let meaning = |(atom, bit): (&Atom, &Option<Bit>)| {
        bit.map_or_else(|| Meaning::Symbol(symbol(atom.clone())), Meaning::Bit)
    };
    let atoms: Vec<Meaning> = aig.inputs.iter().zip(&bits).map(meaning).collect();
    // A word of one bit is a flag, and no number.
    let of_numbers = bits.iter().map(|bit| bit.filter(|bit| words[bit.word].1 > 1));
    let mut graph = Graph::new(&aig, of_numbers.collect());
    let texts = GATHERINGS.map(|min_bits| {
        let mut speaker = Speaker { terms: Terms::default(), words: &words, atoms: &atoms };
        let root = speak(&plan(&mut graph, min_bits), graph.root(), &mut speaker);
        speaker.terms.text(root)
    });
    let size = |text: &String| (text.matches('(').count(), text.len());
    texts.into_iter().min_by_key(size).unwrap_or_default()
}

/// A node that the term needs.
struct Step {
    outline: Outline,
    /// Whether it is wanted as it is, and negated.
    wanted: [bool; 2],
}

impl Step {
    /// The polarities in which the node is spelled out. Spelling a gate in both would double all
    /// below it, so its negation is then a `not`.
    fn spelled(&self) -> impl Iterator<Item = bool> + use<> {
        let is_leaf = matches!(&self.outline, Outline::All(facts, rest) if facts.len() == 1 && rest.is_empty());
        let spells = [self.wanted[0], self.wanted[1] && (is_leaf || !self.wanted[0])];
        [false, true].into_iter().filter(move |&negate| spells[usize::from(negate)])
    }

    /// The literals that the node is made of when it is spelled in one polarity.
    fn operands(&self, negate: bool) -> Vec<Literal> {
        let flip = u32::from(negate);
        match &self.outline {
            Outline::All(_, rest) => rest.iter().map(|literal| literal ^ flip).collect(),
            Outline::Iff(sides) => sides.map(|side| side & !1).into(),
            Outline::Ite([c, a, b]) if c % 2 == 0 => vec![*c, a ^ flip, b ^ flip],
            Outline::Ite([c, a, b]) => vec![c ^ 1, b ^ flip, a ^ flip],
        }
    }
}

/// The steps by node, decided from the root down.
fn plan(graph: &mut Graph, min_bits: usize) -> Vec<Option<Step>> {
    let nodes = 0..graph.node_count();
    let mut is_wanted = vec![false; 2 * nodes.end];
    is_wanted[graph.root() as usize] = true;
    let step = |node: usize| {
        let wanted = [is_wanted[2 * node], is_wanted[2 * node + 1]];
        let outline = wanted.contains(&true).then(|| outline(graph, 2 * node as u32, min_bits))?;
        let step = Step { outline, wanted };
        for operand in step.spelled().flat_map(|negate| step.operands(negate)) {
            is_wanted[operand as usize] = true;
        }
        Some(step)
    };
    let mut steps: Vec<Option<Step>> = nodes.rev().map(step).collect();
    steps.reverse();
    steps
}

/// The term of `root`, made from the inputs up.
fn speak(steps: &[Option<Step>], root: Literal, speaker: &mut Speaker) -> Term {
    let mut said: Vec<Option<Term>> = vec![None; 2 * steps.len()];
    for (node, step) in steps.iter().enumerate().filter_map(|(at, s)| Some((at, s.as_ref()?))) {
        for negate in step.spelled() {
            let known = |literal: Literal| said[literal as usize].expect("operands come first");
            let operands: Vec<Term> = step.operands(negate).into_iter().map(known).collect();
            said[2 * node + usize::from(negate)] = Some(match &step.outline {
                Outline::All(readings, _) => {
                    let facts = readings.iter().flat_map(|fact| speaker.operands(fact, negate));
                    let all: Vec<Term> = facts.chain(operands).collect();
                    speaker.terms.join(negate, &all)
                }
                Outline::Iff([a, b]) => {
                    let differ = negate != ((a ^ b) % 2 == 1);
                    speaker.terms.apply(if differ { "xor" } else { "=" }, &operands)
                }
                Outline::Ite(_) => speaker.terms.apply("ite", &operands),
            });
        }
        if let (true, [Some(term), None]) = (step.wanted[1], &said[2 * node..2 * node + 2]) {
            said[2 * node + 1] = Some(speaker.terms.not(*term));
        }
    }
    said[root as usize].expect("the root is wanted")
}
