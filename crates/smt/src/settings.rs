//! The options of a run, and what `set-option` makes of them.

use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use craig::{Effort, Options, Retention, System};
use craig_words::Term;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Steering;
use crate::expr::Expr;
use crate::fault::Result;

/// Whose habits to follow where solvers differ. Every dialect understands every request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// Goes by the form of each request.
    #[default]
    Auto,
    /// Names win over groups, and each interpolant has a line.
    OpenSmt,
    /// Names win over groups, and `:print-success` starts on.
    SmtInterpol,
    /// Groups win over names, and the answers for one refutation fit together as a sequence or a tree.
    MathSat,
    /// Names win over groups, and each interpolant and outer parenthesis has a line.
    Bitwuzla,
}

impl Dialect {
    /// Every choice.
    pub const ALL: &[Self] =
        &[Self::Auto, Self::OpenSmt, Self::SmtInterpol, Self::MathSat, Self::Bitwuzla];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::OpenSmt => "opensmt",
            Self::SmtInterpol => "smtinterpol",
            Self::MathSat => "mathsat",
            Self::Bitwuzla => "bitwuzla",
        }
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Self, String> {
        Self::ALL.iter().copied().find(|dialect| dialect.name() == name).ok_or_else(|| {
            let known: Vec<&str> = Self::ALL.iter().map(|dialect| dialect.name()).collect();
            format!("`{name}` is not one of {}", known.join(", "))
        })
    }
}

/// What a script starts with, and returns to on `(reset)`.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Whose habits to follow.
    pub dialect: Dialect,
    /// How interpolants are made.
    pub system: System,
    /// How much time is spent on a smaller circuit.
    pub effort: Effort,
    /// Which interpolants are wanted.
    pub steering: Steering,
    /// Whether each answer is read back and checked before it is given.
    pub check: bool,
    /// Whether the model follows each `sat` unasked.
    pub prints_models: bool,
    /// The time for each check and each request for interpolants.
    pub time_limit_per: Option<Duration>,
    /// The work for each, which does not depend on the clock.
    pub work_limit_per: Option<u64>,
    /// The limits of the whole run, the threads and the seed.
    pub options: Options,
}

/// Options that are kept for `get-option` but change nothing, with their first values. What the
/// `produce` options ask for is always at hand.
const INERT: &[(&str, &str)] = &[
    (":diagnostic-output-channel", "\"stderr\""),
    (":incremental", "true"),
    (":interactive-mode", "false"),
    (":produce-assertions", "false"),
    (":produce-assignments", "false"),
    (":produce-interpolants", "false"),
    (":produce-models", "false"),
    (":produce-proofs", "false"),
    (":produce-unsat-assumptions", "false"),
    (":produce-unsat-cores", "false"),
    (":produce-unsat-model-interpolants", "false"),
    (":verbosity", "0"),
];

/// Other solvers' choices of how to find, shrink or print an interpolant. Any valid one over
/// the shared symbols meets them all, so they take any value and change nothing.
const FOREIGN: &[&str] = &[
    ":elim-interpolant-quants",
    ":inline-definitions",
    ":inline-let",
    ":interpolants-algo",
    ":interpolants-lift",
    ":interpolants-mode",
    ":interpolants-print-stats",
    ":interpolants-simp",
    ":interpolants-stats",
    ":interpolants-subst",
    ":interpolation-euf-algorithm",
    ":interpolation-lra-algorithm",
    ":interpolation-lra-factor",
    ":interpolation-mode",
    ":interpols-mode",
    ":model-check-mode",
    ":produce-interpols",
    ":proof-check-mode",
    ":proof-reduce",
    ":proof-transformation",
    ":simplify-interpolants",
    ":sygus-enum",
    ":unsat-core-check-mode",
];

/// The names of the limits for one command, in milliseconds and in work, and of the wish for a check.
const TIME_LIMIT: &[&str] = &[":timeout", ":time-limit-per", ":tlimit-per"];
const WORK_LIMIT: &[&str] = &[":reproducible-resource-limit", ":rlimit", ":rlimit-per"];
const CHECK: &[&str] = &[
    ":check-interpolants",
    ":check-interpolant",
    ":check-interpols",
    ":certify-interpolants",
    ":interpolant-check-mode",
];

/// OpenSMT's numbers for `:interpolation-bool-algorithm`.
const NUMBERED_SYSTEMS: [System; 4] =
    [System::McMillan, System::Hkpym, System::McMillanDual, System::ProofSensitive];

/// The options as the script has set them.
pub(crate) struct Configuration {
    pub(crate) settings: Settings,
    pub(crate) print_success: bool,
    pub(crate) global_declarations: bool,
    /// What `:interpolation-lemmas` has given.
    pub(crate) lemmas: Vec<Term>,
    seed: u64,
    retention: Retention,
    inert: FxHashMap<&'static str, String>,
}

impl Configuration {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            settings: settings.clone(),
            print_success: settings.dialect == Dialect::SmtInterpol,
            global_declarations: false,
            lemmas: Vec::new(),
            seed: settings.options.chosen_seed(),
            retention: Retention::default(),
            inert: INERT.iter().map(|&(key, value)| (key, value.to_owned())).collect(),
        }
    }

    pub(crate) fn options(&self) -> Options {
        let Settings { options, system, effort, .. } = &self.settings;
        options.clone().system(*system).effort(*effort)
    }

    /// Returns whether the option is supported.
    pub(crate) fn set(&mut self, key: &str, value: Expr) -> Result<bool> {
        match key {
            ":print-success" => self.print_success = flag(value)?,
            ":global-declarations" => self.global_declarations = flag(value)?,
            _ if TIME_LIMIT.contains(&key) => {
                self.settings.time_limit_per = limit(value)?.map(Duration::from_millis);
            }
            _ if WORK_LIMIT.contains(&key) => self.settings.work_limit_per = limit(value)?,
            ":regular-output-channel" => return Ok(value.text() == "\"stdout\""),
            ":random-seed" => {
                self.seed = value.numeral()?;
                self.settings.options = self.settings.options.clone().seed(self.seed);
            }
            // OpenSMT takes a level.
            _ if CHECK.contains(&key) => {
                self.settings.check = value.numeral().map(|n| n > 0).or_else(|_| flag(value))?;
            }
            ":dialect" => self.settings.dialect = choice(value)?,
            ":interpolation-system" => self.settings.system = choice(value)?,
            ":interpolation-effort" => self.settings.effort = choice(value)?,
            ":interpolation-retention" => {
                self.retention = choice(value)?;
                self.settings.options = self.settings.options.clone().retention(self.retention);
            }
            ":interpolation-strength" => self.settings.steering.strength = choice(value)?,
            ":interpolation-form" => self.settings.steering.form = choice(value)?,
            ":interpolation-costs" => self.settings.steering.costs = costs(value)?,
            ":interpolation-avoid" => self.settings.steering.avoided = names(value)?,
            ":interpolation-prefer" => {
                self.settings.steering.preferred = Some(names(value)?).filter(|n| !n.is_empty());
            }
            ":interpolation-bool-algorithm" => {
                let number = usize::try_from(value.numeral()?).unwrap_or(usize::MAX);
                let Some(&system) = NUMBERED_SYSTEMS.get(number) else { return Ok(false) };
                self.settings.system = system;
            }
            _ if let Some(key) = FOREIGN.iter().find(|&&known| known == key) => {
                self.inert.insert(key, value.text().to_owned());
            }
            _ => {
                let Some(kept) = self.inert.get_mut(key) else { return Ok(false) };
                *kept = match kept.as_str() {
                    "true" | "false" => flag(value)?.to_string(),
                    _ if key == ":verbosity" => value.numeral()?.to_string(),
                    _ => value.text().to_owned(),
                };
            }
        }
        Ok(true)
    }

    pub(crate) fn get(&self, key: &str) -> Option<String> {
        Some(match key {
            ":print-success" => self.print_success.to_string(),
            ":global-declarations" => self.global_declarations.to_string(),
            _ if TIME_LIMIT.contains(&key) => {
                self.settings.time_limit_per.unwrap_or_default().as_millis().to_string()
            }
            _ if WORK_LIMIT.contains(&key) => self.settings.work_limit_per.unwrap_or(0).to_string(),
            ":regular-output-channel" => "\"stdout\"".to_owned(),
            ":random-seed" => self.seed.to_string(),
            _ if CHECK.contains(&key) => self.settings.check.to_string(),
            ":dialect" => self.settings.dialect.name().to_owned(),
            ":interpolation-system" => self.settings.system.to_string(),
            ":interpolation-effort" => self.settings.effort.to_string(),
            ":interpolation-retention" => self.retention.name().to_owned(),
            ":interpolation-strength" => self.settings.steering.strength.to_string(),
            ":interpolation-form" => self.settings.steering.form.to_string(),
            ":interpolation-costs" => {
                let pairs = self.settings.steering.costs.iter().flatten();
                format!(
                    "({})",
                    pairs
                        .map(|(name, cost)| format!("(|{name}| {cost})"))
                        .collect::<Vec<_>>()
                        .join(" ")
                )
            }
            ":interpolation-avoid" => quoted(&self.settings.steering.avoided),
            ":interpolation-prefer" => {
                quoted(self.settings.steering.preferred.as_deref().unwrap_or_default())
            }
            ":interpolation-bool-algorithm" => {
                NUMBERED_SYSTEMS.iter().position(|&s| s == self.settings.system)?.to_string()
            }
            _ => self.inert.get(key)?.clone(),
        })
    }
}

/// Clients of OpenSMT and Bitwuzla also write 0 and 1.
fn flag(value: Expr) -> Result<bool> {
    match value.text() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(value.expected("true or false")),
    }
}

/// Zero is no limit.
fn limit(value: Expr) -> Result<Option<u64>> {
    Ok(Some(value.numeral()?).filter(|&limit| limit > 0))
}

/// A name, as a symbol or a string.
fn choice<T: FromStr<Err: Display>>(value: Expr) -> Result<T> {
    let name = value.text().trim_matches(['"', '|']).escape_debug().to_string();
    name.parse().map_err(|error: T::Err| value.fault(error.to_string()))
}

/// A list of symbols.
fn names(value: Expr) -> Result<Vec<String>> {
    value.list()?.map(|name| Ok(name.symbol()?.to_owned())).collect()
}

/// A list of symbols, each with its cost. The empty list ends the wish.
fn costs(value: Expr) -> Result<Option<Vec<(String, u32)>>> {
    let mut seen = FxHashSet::default();
    let pair = |pair: Expr| {
        let [name, cost] = pair.shaped("(NAME COST)")?;
        let symbol = name.symbol()?.to_owned();
        if !seen.insert(symbol.clone()) {
            return Err(name.fault(format!("{name} has two costs")));
        }
        Ok((
            symbol,
            u32::try_from(cost.numeral()?).map_err(|_| cost.expected("a cost below 2^32"))?,
        ))
    };
    let costs: Vec<_> = value.list()?.map(pair).collect::<Result<_>>()?;
    Ok(Some(costs).filter(|costs| !costs.is_empty()))
}

fn quoted(names: &[String]) -> String {
    format!("({})", names.iter().map(|name| format!("|{name}|")).collect::<Vec<_>>().join(" "))
}
