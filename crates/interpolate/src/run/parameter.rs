//! Tuning numbers as data: each has a name, defaults, a range and a reason, as in CaDiCaL's option
//! table. The table itself is in `parameters.rs`.

use super::Error;

/// One number that tunes the engines, or a switch for one of them.
///
/// Names, defaults and meanings are not part of the stable interface: any release may change them.
/// No value makes a result wrong.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// The name, such as `cubes_price`.
    pub name: &'static str,
    /// The default at fast and at normal effort.
    pub normal: f64,
    /// The default at high effort.
    pub high: f64,
    /// The least value.
    pub min: f64,
    /// The greatest value.
    pub max: f64,
    /// Whether only whole numbers are taken. A switch is 0 or 1.
    pub is_integer: bool,
    /// What it does, and why it has its default.
    pub reason: &'static str,
}

impl Parameter {
    /// The parameter called `name`, if it can take `value`.
    pub(super) fn accepting(name: &str, value: f64) -> Result<&'static Self, Error> {
        let spelled = name.replace('-', "_");
        let Some(parameter) = Self::ALL.iter().find(|parameter| parameter.name == spelled) else {
            return Err(Error::Unsupported(format!("there is no parameter `{name}`")));
        };
        let Self { min, max, is_integer, .. } = *parameter;
        if (min..=max).contains(&value) && (!is_integer || value.fract() == 0.0) {
            return Ok(parameter);
        }
        let kind = if is_integer { "a whole number" } else { "a number" };
        Err(Error::Unsupported(format!("`{name}` takes {kind} from {min} to {max}, not {value}")))
    }
}

/// Declares the struct `Parameters` and the list `Parameter::ALL`. An entry reads
/// `name: type = default, least..=greatest;` where `default | other` has another for high effort.
macro_rules! parameters {
    ($($(#[doc = $reason:literal])+ $name:ident: $type:ident =
        $normal:literal $(| $high:literal)?, $min:literal..=$max:literal;)*) => {
        /// The value of every parameter at one effort.
        #[derive(Clone, Debug)]
        pub(crate) struct Parameters {
            $($(#[doc = $reason])+ pub(crate) $name: $type,)*
        }

        impl Parameter {
            /// Every parameter.
            pub const ALL: &[Self] = &[$(Self {
                name: stringify!($name),
                normal: $normal as f64,
                high: parameters!(@last $normal $($high)?) as f64,
                min: $min as f64,
                max: $max as f64,
                is_integer: parameters!(@is_integer $type),
                reason: concat!($($reason),+).trim_ascii(),
            }),*];
        }

        impl Parameters {
            /// The defaults at normal effort, and at high effort.
            pub(super) const DEFAULTS: [Self; 2] = [
                Self { $($name: parameters!(@cast $type $normal)),* },
                Self { $($name: parameters!(@cast $type parameters!(@last $normal $($high)?))),* },
            ];

            pub(super) fn set(&mut self, parameter: &Parameter, value: f64) {
                match parameter.name {
                    $(stringify!($name) => self.$name = parameters!(@cast $type value),)*
                    _ => {}
                }
            }
        }
    };
    (@last $only:literal) => { $only };
    (@last $first:literal $second:literal) => { $second };
    (@is_integer f64) => { false };
    (@is_integer $type:ident) => { true };
    (@cast bool $value:expr) => { $value as u8 != 0 };
    (@cast $type:ident $value:expr) => { $value as $type };
}

pub(super) use parameters;
