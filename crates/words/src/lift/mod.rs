//! Lifting: from a formula over bits to a term over words.
//!
//! A gate that depends on one word or two is recognized by its binary decision diagram (Bryant,
//! "Graph-based algorithms for Boolean function manipulation", 1986), and the operands of long
//! conjunctions are grouped by word. What is left stays Boolean, over single bits.

mod affine;
mod bdd;
mod cover;
mod decomposition;
mod fact_terms;
mod facts;
mod graph;

use craig::{Aig, Atom, Form, Formula, Options};

pub(crate) use self::bdd::Bit;
pub(crate) use self::fact_terms::Input;
use self::fact_terms::{TermBuilder, join};
use self::graph::Graph;
use crate::blast::Blaster;
use crate::term::{Operator, Term, polish};

/// The least numbers of bits to group into one fact. A few bits that have names anyway are shorter
/// one by one, so each number is tried and the shortest term wins.
const MIN_GROUP_SIZES: [usize; 3] = [2, 3, 5];

/// Interpolants over the atoms of `blaster` as terms, in the form that `options` ask for.
pub(crate) fn lift_answer(formulas: &[Formula], blaster: &Blaster, options: &Options) -> Vec<Term> {
    options.announce_stage("lift");
    let lifted = |formula: &Formula| {
        let words = words_of(&formula.atoms(), blaster);
        let input = |atom: &Atom| input_of(atom, &words, blaster);
        let (lists, are_clauses) = match options.chosen_form() {
            Form::Clauses if let Some(clauses) = formula.to_clauses() => (clauses, true),
            Form::Cubes if let Some(cubes) = formula.to_cubes() => (cubes, false),
            _ => return lift(formula, &words, input, polish, options),
        };
        let literal = |(atom, is_positive): (Atom, bool)| {
            TermBuilder { words: &words, inputs: &[input(&atom)] }.literal(0, !is_positive)
        };
        let list = |list: Vec<_>| join(are_clauses, list.into_iter().map(literal).collect());
        join(!are_clauses, lists.into_iter().map(list).collect())
    };
    formulas.iter().map(lifted).collect()
}

/// What spells the same interpolants gate by gate. It owns all that it needs.
pub(crate) fn unlifted(formulas: &[Formula], blaster: &Blaster) -> impl Fn() -> Vec<Term> + use<> {
    let aig = Aig::new(formulas);
    let words = words_of(&aig.inputs, blaster);
    let inputs: Vec<Input> = aig.inputs.iter().map(|a| input_of(a, &words, blaster)).collect();
    move || gate_by_gate(&aig, &TermBuilder { words: &words, inputs: &inputs })
}

fn owner<'a>(atom: &Atom, blaster: &'a Blaster) -> (&'a Term, usize) {
    blaster.owner(atom).expect("an interpolant has only the atoms of variables")
}

/// The variables that `atoms` belong to, in canonical order.
fn words_of(atoms: &[Atom], blaster: &Blaster) -> Vec<Term> {
    let mut words: Vec<Term> = atoms.iter().map(|atom| owner(atom, blaster).0.clone()).collect();
    words.sort_by(Term::canonical_order);
    words.dedup();
    words
}

fn input_of(atom: &Atom, words: &[Term], blaster: &Blaster) -> Input {
    match owner(atom, blaster) {
        (variable, _) if variable.is_boolean() => Input::Boolean(variable.clone()),
        (variable, index) => Input::Bit(Bit {
            word: words.partition_point(|word| word.canonical_order(variable).is_lt()),
            index,
        }),
    }
}

/// `formula` as a term over `words`, given what each atom stands for. The shortest result of
/// `finish` wins. If the interrupt of `options` is raised, gates may stay as they are.
pub(crate) fn lift(
    formula: &Formula,
    words: &[Term],
    input: impl Fn(&Atom) -> Input,
    finish: fn(&Term) -> Term,
    options: &Options,
) -> Term {
    let mut aig = Aig::new(std::slice::from_ref(formula));
    if aig.gates.as_flattened().iter().any(|&operand| operand < 2) {
        // Substitution folds the constants that a formula has kept as written.
        aig = Aig::new(&[formula.substitute(|_| None)]);
    }
    if aig.outputs[0] < 2 {
        return Term::truth(aig.outputs[0] == 1);
    }
    let inputs: Vec<Input> = aig.inputs.iter().map(input).collect();
    let builder = TermBuilder { words, inputs: &inputs };
    // A word of one bit is a flag, not a number.
    let bits = inputs.iter().map(|input| match input {
        Input::Bit(bit) if words[bit.word].width() > 1 => Some(*bit),
        _ => None,
    });
    let mut candidates = Vec::new();
    if let Some(mut graph) = Graph::new(&aig, words, bits.collect(), options) {
        let terms = MIN_GROUP_SIZES
            .iter()
            .map_while(|&min_bits| cover::term(&mut graph, min_bits, &builder, options));
        candidates.extend(terms);
        candidates.dedup();
    }
    // Measuring takes as long as printing, so after an interrupt the first candidate wins.
    let mut best: Option<((usize, usize), Term)> = None;
    for term in candidates.iter().map(finish) {
        if options.is_interrupted() {
            return best.map_or(term, |(_, best)| best);
        }
        let text = term.to_smt2_with(&str::to_owned);
        let length = (text.matches('(').count(), text.len());
        best = Some(best.filter(|(shortest, _)| *shortest <= length).unwrap_or((length, term)));
    }
    best.map_or_else(|| gate_by_gate(&aig, &builder).remove(0), |(_, term)| term)
}

fn gate_by_gate(aig: &Aig, builder: &TermBuilder) -> Vec<Term> {
    let mut nodes = vec![Term::truth(false)];
    nodes.extend((0..aig.inputs.len()).map(|input| builder.literal(input, false)));
    let term = |nodes: &[Term], literal: u32| match &nodes[literal as usize / 2] {
        node if literal % 2 == 1 => node.negated(),
        node => node.clone(),
    };
    for gate in &aig.gates {
        nodes.push(Term::of(Operator::And, gate.map(|operand| term(&nodes, operand))));
    }
    aig.outputs.iter().map(|&output| term(&nodes, output)).collect()
}
