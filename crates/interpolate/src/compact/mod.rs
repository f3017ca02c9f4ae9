//! Making a circuit smaller within a budget of work. No pass is kept that makes it larger.

mod dont_cares;
mod network;
mod regroup;
mod resynthesis;
mod rewrite;
mod sweep;
#[cfg(test)]
mod tests;

use craig_logic::{Interrupt, Signature};

use crate::run::Run;
use crate::sides::Sides;
use crate::{Effort, Interpolant, lyndon};

/// A pass needs over a hundred bytes a gate, so larger circuits are left as they are.
pub(crate) const MAX_GATES: usize = 10_000_000;
/// Resynthesis with don't-cares is quadratic in the gates.
const MAX_DONT_CARE_GATES: usize = 20_000;

/// What compaction may change; by default, anything but the function.
#[derive(Clone, Copy, Default)]
pub(crate) struct Freedom<'a> {
    /// If present, any other interpolant of these sides will do.
    pub(crate) sides: Option<&'a Sides>,
    /// If present, the only polarities that may occur.
    pub(crate) allowed: Option<&'a Signature>,
}

impl<'a> Freedom<'a> {
    pub(crate) fn within(allowed: Option<&'a Signature>) -> Self {
        Self { sides: None, allowed }
    }
}

#[derive(Clone, Copy, Debug)]
enum Pass {
    Regroup,
    Rewrite,
    Reshape,
    Sweep,
    DontCares,
}

impl Pass {
    const ROUND: [Self; 6] =
        [Self::Regroup, Self::Rewrite, Self::Sweep, Self::Reshape, Self::Regroup, Self::DontCares];

    fn name(self) -> &'static str {
        match self {
            Self::Regroup => "regroup",
            Self::Rewrite | Self::Reshape => "rewrite",
            Self::Sweep => "sweep",
            Self::DontCares => "dont-cares",
        }
    }

    /// The result and the work spent, which is about `work` at most; `None` if the pass does
    /// not apply.
    fn apply(
        self,
        old: &Interpolant,
        sides: Option<&Sides>,
        work: u64,
        interrupt: &Interrupt,
    ) -> Option<(Interpolant, u64)> {
        let gates = old.gates() as u64;
        match self {
            Self::Regroup => {
                Some((regroup::regroup(old, interrupt), regroup::WORK_PER_GATE * gates))
            }
            Self::Rewrite | Self::Reshape => {
                let new = rewrite::rewrite(old, matches!(self, Self::Reshape), work, interrupt);
                Some((new, work.min(rewrite::WORK_PER_GATE * gates)))
            }
            Self::Sweep => Some(sweep::sweep(old, work / 2, interrupt)),
            Self::DontCares => {
                let sides = sides.filter(|_| old.gates() <= MAX_DONT_CARE_GATES)?;
                Some(dont_cares::exploit(old, sides, work / 4 * 3, interrupt))
            }
        }
    }
}

/// Repeats the passes while they help and the effort allows.
pub(crate) fn compact(mut best: Interpolant, freedom: Freedom, run: &mut Run) -> Interpolant {
    if run.settings.effort == Effort::Fast || best.gates() > MAX_GATES {
        return best;
    }
    let mut work = run.budget(0.3, 2.5);
    'rounds: loop {
        let before = best.gates();
        for pass in Pass::ROUND {
            // Every pass copies the circuit, whatever else it does.
            let copying = 30 * best.gates() as u64;
            if best.gates() == 0 || work < copying || run.interrupt().is_raised() {
                break 'rounds;
            }
            if matches!(pass, Pass::DontCares) && freedom.sides.is_none() {
                continue;
            }
            let apply = |run: &Run| pass.apply(&best, freedom.sides, work, run.interrupt());
            let Some((new, spent)) = run.stage(pass.name(), apply) else { continue };
            work = work.saturating_sub(spent + copying);
            run.statistics.work += spent + copying;
            if new.gates() <= best.gates() && lyndon::is_within(&new, freedom.allowed) {
                best = new;
                run.note_gates(best.gates());
            }
        }
        if best.gates() + before / 100 >= before {
            break;
        }
    }
    run.statistics.cut_short |= run.interrupt().is_raised();
    best
}
