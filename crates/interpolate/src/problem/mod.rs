//! What is asked and what is answered: parts, their arrangement, results and their vocabulary.

mod allowed;
mod index_map;
mod interpolant;
mod partition;
mod ranks;
mod task;
mod theory;
mod tree;

pub use self::allowed::Allowed;
pub(crate) use self::allowed::{Confined, Permits};
pub(crate) use self::index_map::IndexMap;
pub use self::interpolant::Interpolant;
pub(crate) use self::interpolant::image;
pub use self::partition::{Cut, Partition, PartitionCut, Side};
pub(crate) use self::ranks::Ranks;
pub use self::task::Task;
pub(crate) use self::theory::{Theory, conjoin, flags, renamed};
pub use self::tree::Tree;
