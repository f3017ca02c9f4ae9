//! Bit-blasting: from terms to formulas over the bits of their variables.

mod clauses;
mod gates;
mod value;

use craig::{Atom, Error, Formula, Model, Options, Result, Store};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::clauses::{Auxiliaries, add_alone};
use self::gates::{Bits, apply};
pub(crate) use self::gates::{estimated_gates, is_arithmetic};
pub(crate) use self::value::evaluate;
use crate::Word;
use crate::limits::{MAX_BITS, MAX_GATES, heed, require_room, too_many_gates};
use crate::term::{Operator, Term, TermMap, post_order};

/// How the atoms for the bits of variables are called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// The odd numbers in turn, so that clauses can mention them.
    Numbers,
    /// A Boolean variable by its name, and the bits of `x` as `x[0]`, `x[1]` and so on.
    Names,
}

/// The word and the index of a bit that is spelled as `x[3]`.
pub fn split_bit(name: &str) -> Option<(&str, usize)> {
    let (word, digits) = name.strip_suffix(']')?.rsplit_once('[')?;
    digits.parse().ok().filter(|index: &usize| index.to_string() == digits).map(|at| (word, at))
}

/// Translates each term once, and can forget all that it has translated since some point.
#[derive(Debug)]
pub(crate) struct Blaster {
    store: Store,
    naming: Naming,
    /// Only for its interrupt and its size limit.
    options: Options,
    known: TermMap<Bits>,
    /// The keys of `known`, the latest last.
    trail: Vec<Term>,
    /// The sums of their estimated gates and of their widths.
    gates: u64,
    bits: usize,
    /// The atoms of each variable, and the variable and bit index of each atom.
    atoms: TermMap<Vec<Atom>>,
    owners: FxHashMap<Atom, (Term, usize)>,
}

impl Blaster {
    pub(crate) fn new(naming: Naming, options: &Options) -> Self {
        let (known, atoms, owners) = Default::default();
        Self {
            store: Store::new(),
            naming,
            options: options.clone(),
            known,
            trail: Vec::new(),
            gates: 0,
            bits: 0,
            atoms,
            owners,
        }
    }

    pub(crate) fn set_options(&mut self, options: &Options) {
        self.options = options.clone();
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    /// The estimated gates of all terms that it knows.
    pub(crate) fn estimated_gates(&self) -> u64 {
        self.gates
    }

    pub(crate) fn knows(&self, term: &Term) -> bool {
        self.known.contains_key(term)
    }

    /// The formula of a Boolean term.
    pub(crate) fn formula(&mut self, term: &Term) -> Result<Formula> {
        Ok(self.blast(term)?.formulas()[0].clone())
    }

    /// The bits of a term as a word, which has one bit for a Boolean term.
    pub(crate) fn word(&mut self, term: &Term) -> Result<Word> {
        Ok(match self.blast(term)? {
            Bits::Bool(formula) => formula.clone().into(),
            Bits::Word(word) => word.clone(),
        })
    }

    /// The atoms of a variable's bits, the least significant first.
    pub(crate) fn atoms(&mut self, variable: &Term) -> Result<&[Atom]> {
        self.blast(variable)?;
        Ok(&self.atoms[variable])
    }

    /// The variable that `atom` belongs to, and the index of its bit.
    pub(crate) fn owner(&self, atom: &Atom) -> Option<(&Term, usize)> {
        self.owners.get(atom).map(|(variable, index)| (variable, *index))
    }

    /// The value of `variable` in `model`. Bits that the model lacks are zero.
    pub(crate) fn value(&self, variable: &Term, model: &Model) -> BigUint {
        let mut value = BigUint::ZERO;
        for (index, atom) in (0..).zip(self.atoms.get(variable).into_iter().flatten()) {
            value.set_bit(index, model.value(atom) == Some(true));
        }
        value
    }

    /// The point to which [`restore`](Self::restore) returns.
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn restore(&mut self, mark: usize) {
        for term in self.trail.drain(mark..) {
            self.known.remove(&term);
            self.gates -= estimated_gates(&term);
            self.bits -= term.width();
            for atom in self.atoms.remove(&term).into_iter().flatten() {
                self.owners.remove(&atom);
            }
        }
    }

    /// If this passes a limit on size, nothing is kept of it.
    fn blast(&mut self, root: &Term) -> Result<&Bits> {
        let mark = self.mark();
        let order = post_order(std::slice::from_ref(root), |term| self.knows(term));
        self.require_chance(&order)?;
        for term in order {
            match self.blast_node(term) {
                Ok(bits) => self.known.insert(term.clone(), bits),
                Err(Error::Interrupted) => return Err(Error::Interrupted),
                Err(error) => {
                    self.restore(mark);
                    self.store.collect_garbage();
                    return Err(error);
                }
            };
            self.trail.push(term.clone());
            self.gates += estimated_gates(term);
            self.bits += term.width();
        }
        Ok(&self.known[root])
    }

    /// Refuses at once what would only reach a limit after all the memory below it has been filled.
    fn require_chance(&self, order: &[&Term]) -> Result<()> {
        /// Constants and equal gates seldom make a circuit smaller than its estimate by more than this.
        const MAX_SAVING: u64 = 4;
        let bits = order.iter().map(|term| term.width()).sum::<usize>();
        if self.bits + bits > MAX_BITS {
            let cause = format!("terms of {bits} more bits pass the limit of {MAX_BITS} in all");
            return Err(Error::SizeLimit(cause));
        }
        let fits = |gates: u64| gates <= MAX_SAVING * MAX_GATES as u64;
        if fits(order.iter().map(|term| estimated_gates(term)).sum()) {
            return Ok(());
        }
        // What has no variable folds to a constant, and makes the gates that read it fewer too.
        let (mut ground, mut gates) = (FxHashSet::default(), 0);
        for &term in order {
            let is_ground = |operand| ground.contains(operand) || self.is_constant(operand);
            match term.operands().iter().filter(|&operand| is_ground(operand)).count() {
                count if count == term.operands().len() && !term.is_variable() => {
                    ground.insert(term);
                }
                0 => gates += estimated_gates(term),
                _ => gates += estimated_gates(term).min(term.width() as u64),
            }
        }
        if fits(gates) { Ok(()) } else { Err(too_many_gates(gates)) }
    }

    fn is_constant(&self, term: &Term) -> bool {
        self.known
            .get(term)
            .is_some_and(|bits| bits.formulas().iter().all(|bit| bit.as_constant().is_some()))
    }

    fn blast_node(&mut self, term: &Term) -> Result<Bits> {
        // A connective is too cheap to look at the clock each time.
        if term.has_words() || self.trail.len() % 1024 == 1023 {
            heed(&self.options)?;
        }
        match (term.operator(), term.as_constant()) {
            (Some(Operator::Exists | Operator::Forall), _) => self.expand(term).map(Bits::Bool),
            (Some(operator), _) => {
                let operands: Vec<&Bits> = term.operands().iter().map(|o| &self.known[o]).collect();
                apply(&self.store, operator, &operands, &self.options)
            }
            (None, Some(value)) if term.is_boolean() => {
                Ok(Bits::Bool(self.store.constant(value.bit(0))))
            }
            (None, Some(value)) => Ok(Bits::Word(Word::of_value(&self.store, value, term.width()))),
            (None, None) => self.declare(term),
        }
    }

    fn declare(&mut self, variable: &Term) -> Result<Bits> {
        require_room(&self.store, variable.width())?;
        let name = variable.name().unwrap_or_default();
        let atom = |index: usize| match self.naming {
            Naming::Numbers => Atom::from(2 * (self.owners.len() + index) as u32 + 1),
            Naming::Names if variable.is_boolean() => name.into(),
            Naming::Names => format!("{name}[{index}]").into(),
        };
        let atoms: Vec<Atom> = (0..variable.width()).map(atom).collect();
        if let Some(atom) = atoms.iter().find(|atom| self.owners.contains_key(atom)) {
            return Err(Error::InvalidArgument(format!("two variables have the atom `{atom}`")));
        }
        self.owners.extend(atoms.iter().cloned().zip((0..).map(|at| (variable.clone(), at))));
        let word = Word::of(atoms.iter().map(|atom| self.store.atom(atom)));
        self.atoms.insert(variable.clone(), atoms);
        Ok(if variable.is_boolean() {
            Bits::Bool(word.bits()[0].clone())
        } else {
            Bits::Word(word)
        })
    }

    /// Shannon expansion of a quantifier, one bit at a time.
    fn expand(&self, quantifier: &Term) -> Result<Formula> {
        let (store, variables) = (&self.store, quantifier.bound());
        let mut body = self.known[&quantifier.operands()[variables.len()]].formulas()[0].clone();
        for bound in variables.iter().flat_map(|variable| &self.atoms[variable]).rev() {
            heed(&self.options)?;
            let (gates, limit) = (2 * body.gate_count(), self.options.chosen_size_limit());
            if gates > limit {
                return Err(Error::SizeLimit(format!(
                    "expanding a quantifier passes the limit of {limit} gates"
                )));
            }
            require_room(store, gates)?;
            let cases = [false, true].map(|value| {
                body.substitute(|atom| (atom == bound).then(|| store.constant(value)))
            });
            let is_universal = quantifier.operator() == Some(Operator::Forall);
            body = if is_universal { store.all(&cases) } else { store.any(&cases) };
        }
        Ok(body)
    }
}
