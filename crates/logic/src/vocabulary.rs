//! The atoms that users write, and the dense variables that stand for them.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{Labels, Var};

/// An atom as the user knows it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Atom {
    /// A DIMACS variable, from 1 to 2³¹ − 1.
    Number(u32),
    /// Any other name.
    Name(Arc<str>),
}

impl Atom {
    /// The DIMACS number, if the atom is one.
    pub fn number(&self) -> Option<u32> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Name(_) => None,
        }
    }
}

/// The name `17` is DIMACS variable 17, so that a result in any format refers to its problem.
impl From<&str> for Atom {
    fn from(name: &str) -> Self {
        match name.parse::<i32>() {
            Ok(number) if name.starts_with(|first| matches!(first, '1'..='9')) => {
                Self::Number(number.unsigned_abs())
            }
            _ => Self::Name(name.into()),
        }
    }
}

impl From<String> for Atom {
    fn from(name: String) -> Self {
        name.as_str().into()
    }
}

impl From<u32> for Atom {
    fn from(number: u32) -> Self {
        if (1..=i32::MAX as u32).contains(&number) {
            Self::Number(number)
        } else {
            Self::Name(number.to_string().into())
        }
    }
}

impl From<&Atom> for Atom {
    fn from(atom: &Atom) -> Self {
        atom.clone()
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}

/// Numbers atoms in order of appearance, so that memory follows the atoms in use and not the
/// largest DIMACS number.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// For each variable its DIMACS number, or `NAMED` plus its position in `names`.
    entries: Vec<u32>,
    names: Vec<Arc<str>>,
    /// The variables of the numbers below its length, which stays within a multiple of the
    /// atom count. A cache in front of `hashed`.
    direct: Vec<u32>,
    hashed: HashTable<Var>,
    labels: Arc<Labels>,
}

const NAMED: u32 = 1 << 31;
const ABSENT: u32 = u32::MAX;

impl Vocabulary {
    /// An empty vocabulary.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of atoms.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there is no atom.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The names that comments have given to DIMACS numbers.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The same, to be changed.
    pub fn labels_mut(&mut self) -> &mut Labels {
        Arc::make_mut(&mut self.labels)
    }

    /// `atom` under its label, if it has one. The number is added to a label that is ambiguous,
    /// or that would read back as another variable's number.
    pub fn labelled(&self, atom: &Atom) -> Atom {
        let Some(label) = atom.number().and_then(|n| self.labels.get(n)) else {
            return atom.clone();
        };
        let mut name = label.name.to_string();
        let mut own = 1;
        let is_taken = |spelled: Atom| spelled.number().is_some() || self.find(&spelled).is_some();
        while self.labels.numbers(&name).len() > own || is_taken(name.as_str().into()) {
            (name, own) = (format!("{name}#{atom}"), 0);
        }
        name.into()
    }

    /// The reverse of [`labelled`](Self::labelled): the number of the one variable that has the name
    /// `atom`, or else `atom` itself.
    pub fn unlabelled(&self, atom: Atom) -> Atom {
        match &atom {
            Atom::Name(name) if let [number] = self.labels.resolve(name)[..] => number.into(),
            _ => atom,
        }
    }

    /// The atoms that are no numbers.
    pub fn names(&self) -> &[Arc<str>] {
        &self.names
    }

    /// The atom that `var` stands for.
    pub fn atom(&self, var: Var) -> Atom {
        decode(self.entries[var.index()], &self.names)
    }

    /// The variable of `atom`, if it has one.
    pub fn find(&self, atom: &Atom) -> Option<Var> {
        // A caller may have built the atom by hand, in the variant that its text does not call for.
        let atom = &match atom {
            Atom::Number(number) => Atom::from(*number),
            Atom::Name(name) if name.starts_with(|c: char| c.is_ascii_digit()) => {
                Atom::from(&**name)
            }
            Atom::Name(_) => atom.clone(),
        };
        if let Some(var) = atom.number().and_then(|number| self.find_direct(number)) {
            return Some(var);
        }
        self.hashed.find(FxBuildHasher.hash_one(atom), |&var| self.atom(var) == *atom).copied()
    }

    /// The variable of `atom`, which is added if it is new.
    pub fn intern(&mut self, atom: &Atom) -> Var {
        self.find(atom).unwrap_or_else(|| self.add(atom))
    }

    /// The variable of a DIMACS number from 1 to 2³¹ − 1, which is added if it is new.
    #[inline]
    pub fn intern_number(&mut self, number: u32) -> Var {
        self.find_direct(number).unwrap_or_else(|| self.intern(&Atom::Number(number)))
    }

    #[inline]
    fn find_direct(&self, number: u32) -> Option<Var> {
        let &index = self.direct.get(number as usize)?;
        (index != ABSENT).then_some(Var::new(index as usize))
    }

    fn add(&mut self, atom: &Atom) -> Var {
        let var = Var::new(self.len());
        match atom {
            Atom::Number(number) if (1..NAMED).contains(number) => {
                self.entries.push(*number);
                let slot = *number as usize;
                if slot < 8 * self.len() + (1 << 16) {
                    self.direct.resize(self.direct.len().max(slot + 1), ABSENT);
                    self.direct[slot] = var.index() as u32;
                    return var;
                }
            }
            Atom::Number(number) => return self.intern(&Atom::from(*number)),
            Atom::Name(name) => {
                if let number @ Atom::Number(_) = Atom::from(&**name) {
                    return self.intern(&number);
                }
                self.entries.push(NAMED | self.names.len() as u32);
                self.names.push(Arc::clone(name));
            }
        }
        let Self { entries, names, hashed, .. } = self;
        let hash = |var: &Var| FxBuildHasher.hash_one(decode(entries[var.index()], names));
        hashed.insert_unique(hash(&var), var, hash);
        var
    }
}

fn decode(entry: u32, names: &[Arc<str>]) -> Atom {
    match entry.checked_sub(NAMED) {
        Some(position) => Atom::Name(Arc::clone(&names[position as usize])),
        None => Atom::Number(entry),
    }
}
