//! The handle inside a Python `Word`, and scripts for the pySMT adapter.
//!
//! As with formulas, each word starts in a store of its own, and operands meet in the larger one.

use craig::{Formula, Store};
use craig_smt::Settings;
use craig_words::{BigUint, Variables, Word};
use pyo3::prelude::*;

use crate::call::Call;
use crate::error::{Failure, invalid};
use crate::formula::{Handle, formulas, handles, largest_store};

/// A word. Every method releases the GIL, as another thread may hold the store for long.
#[pyclass(frozen, from_py_object, module = "craig._native")]
#[derive(Clone)]
pub(crate) struct WordHandle(Word);

fn make(
    py: Python<'_>,
    build: impl FnOnce() -> craig::Result<Word> + Send,
) -> Result<WordHandle, Failure> {
    Ok(WordHandle(py.detach(build)?))
}

fn together(a: &Word, b: &Word) -> [Word; 2] {
    let store = largest_store([&a.bits()[0], &b.bits()[0]].into_iter());
    [a.copy_to(&store), b.copy_to(&store)]
}

#[pymethods]
impl WordHandle {
    #[staticmethod]
    fn variable(py: Python<'_>, name: &str, width: usize) -> Result<Self, Failure> {
        make(py, || Word::variable(&Store::new(), name, width))
    }

    /// The bytes of the value start with the least significant.
    #[staticmethod]
    fn constant(py: Python<'_>, value: &[u8], width: usize) -> Result<Self, Failure> {
        make(py, || Word::constant(&Store::new(), BigUint::from_bytes_le(value), width))
    }

    #[staticmethod]
    fn from_bits(py: Python<'_>, bits: Vec<Handle>) -> Result<Self, Failure> {
        let bits = formulas(bits);
        make(py, || Word::from_fn(&largest_store(bits.iter()), bits.len(), |at| bits[at].clone()))
    }

    fn width(&self) -> usize {
        self.0.width()
    }

    fn bits(&self) -> Vec<Handle> {
        handles(self.0.bits())
    }

    fn as_constant(&self, py: Python<'_>) -> Option<Vec<u8>> {
        py.detach(|| self.0.as_constant().map(|value| value.to_bytes_le()))
    }

    fn ite(&self, py: Python<'_>, condition: &Handle, otherwise: &Self) -> Result<Self, Failure> {
        make(py, || {
            let store = largest_store([&self.0.bits()[0], &condition.formula].into_iter());
            let [then, otherwise] = together(&self.0.copy_to(&store), &otherwise.0);
            Word::ite(&condition.formula, &then, &otherwise)
        })
    }

    /// The operation `name` on this word alone, with its `indices`.
    #[allow(clippy::needless_pass_by_value, reason = "PyO3 extracts a list only as a vector")]
    fn unary(&self, py: Python<'_>, name: &str, indices: Vec<usize>) -> Result<Self, Failure> {
        make(py, || match (name, &indices[..]) {
            ("not", []) => Ok(self.0.not()),
            ("neg", []) => self.0.neg(),
            ("neg_overflows", []) => Ok(self.0.neg_overflows().into()),
            ("extract", &[high, low]) => self.0.extract(high, low),
            ("zero_extend", &[extra]) => self.0.zero_extend(extra),
            ("sign_extend", &[extra]) => self.0.sign_extend(extra),
            ("repeat", &[count]) => self.0.repeat(count),
            ("rotate_left", &[distance]) => Ok(self.0.rotate_left(distance)),
            ("rotate_right", &[distance]) => Ok(self.0.rotate_right(distance)),
            _ => Err(craig::Error::InvalidArgument(format!("there is no operation {name}"))),
        })
    }

    fn binary(&self, py: Python<'_>, name: &str, other: &Self) -> Result<Self, Failure> {
        let operation = match name {
            "and" => Word::and,
            "or" => Word::or,
            "xor" => Word::xor,
            "add" => Word::add,
            "sub" => Word::sub,
            "mul" => Word::mul,
            "udiv" => Word::udiv,
            "urem" => Word::urem,
            "sdiv" => Word::sdiv,
            "srem" => Word::srem,
            "smod" => Word::smod,
            "shl" => Word::shl,
            "lshr" => Word::lshr,
            "ashr" => Word::ashr,
            "concat" => Word::concat,
            _ => return Err(invalid(format!("there is no operation {name}"))),
        };
        make(py, || {
            let [a, b] = together(&self.0, &other.0);
            operation(&a, &b)
        })
    }

    fn predicate(&self, py: Python<'_>, name: &str, other: &Self) -> Result<Handle, Failure> {
        let predicate: fn(&Word, &Word) -> craig::Result<Formula> = match name {
            "equals" => Word::equals,
            "ult" => Word::ult,
            "ule" => Word::ule,
            "slt" => Word::slt,
            "sle" => Word::sle,
            "uadd_overflows" => Word::uadd_overflows,
            "sadd_overflows" => Word::sadd_overflows,
            "ssub_overflows" => Word::ssub_overflows,
            "umul_overflows" => Word::umul_overflows,
            "smul_overflows" => Word::smul_overflows,
            "sdiv_overflows" => Word::sdiv_overflows,
            _ => return Err(invalid(format!("there is no predicate {name}"))),
        };
        py.detach(|| {
            let [a, b] = together(&self.0, &other.0);
            Ok(predicate(&a, &b)?.into())
        })
    }
}

/// `formula` as an SMT-LIB term over the named `words`.
#[pyfunction]
pub(crate) fn lift(
    py: Python<'_>,
    formula: &Handle,
    words: Vec<(String, WordHandle)>,
) -> Result<String, Failure> {
    py.detach(|| {
        let mut variables = Variables::new();
        words.into_iter().try_for_each(|(name, word)| variables.add(&name, &word.0))?;
        Ok(variables.to_smt2(&formula.formula))
    })
}

/// The answers to an SMT-LIB script; its first error is raised.
#[pyfunction]
pub(crate) fn run_script(py: Python<'_>, script: &str, call: Call) -> PyResult<String> {
    let settings = Settings { system: call.system, effort: call.effort, ..Settings::default() };
    call.run(py, |options| {
        let (settings, mut out) = (Settings { options: options.clone(), ..settings }, Vec::new());
        let summary = match craig_smt::run("<script>", script.as_bytes(), &mut out, &settings) {
            Err(craig_smt::Error::Interrupted) => return Err(craig::Error::Interrupted.into()),
            ending => ending.map_err(|error| Failure::Internal(error.to_string()))?,
        };
        let answers = String::from_utf8_lossy(&out).into_owned();
        let error =
            answers.lines().find_map(|line| line.strip_prefix("(error \"")?.strip_suffix("\")"));
        match error.map(str::to_owned) {
            None => Ok(answers),
            Some(cause) if summary.passed_size_limit => Err(craig::Error::SizeLimit(cause).into()),
            Some(cause) => Err(craig::Error::Unsupported(cause).into()),
        }
    })
}
