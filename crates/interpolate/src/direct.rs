//! The systems that work on the two sides as written, with no refutation by resolution.

use craig_logic::{Circuit, Cnf, Encoding, Part, Polarity, Signature, Var};
use craig_solvers::Verdict;

use crate::allowance::{Allowance, stopped};
use crate::pipeline::Halt;
use crate::run::Run;
use crate::theory::{Theory, conjoin, map_literals, renamed, spelled, tidy};
use crate::{Interpolant, System, Task, dnf, forget, tableau};

const BETTER: &str = "the system auto";

/// The interpolant of `sides` by the system of the settings, if it is one of these.
pub(crate) fn separate(
    task: Task,
    sides: &[Vec<&Part>; 2],
    run: &mut Run,
) -> Option<Result<Interpolant, Halt>> {
    let (system, lyndon) = (run.settings.system, run.settings.lyndon);
    let (found, keep_polarities) = match system {
        System::Dnf => (run.stage("dnf", |run| by_dnf(task, sides, run)), true),
        System::Tableau => (run.stage("tableau", |run| by_tableau(task, sides, run)), true),
        System::Strongest | System::Weakest => (extreme(task, sides, run), lyndon),
        _ => return None,
    };
    run.statistics.engine = system.name();
    Some(found.map(|found| tidy(found, keep_polarities, run)))
}

fn by_dnf(task: Task, sides: &[Vec<&Part>; 2], run: &Run) -> Result<Interpolant, Halt> {
    let [a, b] = sides.each_ref().map(|side| Theory::new(task, side.iter().copied()));
    let cubes =
        dnf::separate(&a, &b, &mut Allowance::new(run.settings.size_limit, run.interrupt()))
            .map_err(|cause| stopped(cause, "the DNF", BETTER, run.settings))?
            .ok_or(Halt::Satisfiable(None))?;
    Ok(spelled(&map_literals(&cubes, |lit| Some(!lit)), true))
}

fn by_tableau(task: Task, sides: &[Vec<&Part>; 2], run: &Run) -> Result<Interpolant, Halt> {
    let mut circuit = Circuit::new();
    let roots = sides.each_ref().map(|side| conjoin(task, side.iter().copied(), &mut circuit));
    let allowance = Allowance::new(run.settings.size_limit, run.interrupt());
    let separator = tableau::separate(&mut circuit, roots, task.var_count, None, allowance)
        .map_err(|cause| stopped(cause, "the tableau", BETTER, run.settings))?
        .ok_or(Halt::Satisfiable(None))?;
    Ok(Interpolant::new(&circuit, &[separator]))
}

/// The strongest interpolant is A with all that B lacks forgotten, and the weakest is the negation
/// of the same for B.
fn extreme(task: Task, sides: &[Vec<&Part>; 2], run: &mut Run) -> Result<Interpolant, Halt> {
    let settings = run.settings;
    let both = task.encode_groups(sides.clone(), Encoding::Full, run.interrupt())?;
    let verdict = run.stage("solve", |_| crate::solve(both.cnf(), false, settings))?;
    if let Verdict::Satisfiable(model) = verdict {
        return Err(Halt::Satisfiable(Some(model)));
    }
    let is_weakest = settings.system == System::Weakest;
    let (own, other) = (&sides[usize::from(is_weakest)], &sides[usize::from(!is_weakest)]);
    let [in_own, in_other] = [own, other].map(|side| {
        let mut signature = Signature::default();
        for part in side {
            signature.merge(&part.signature(task.circuit));
        }
        signature
    });
    // To forget one literal of a variable, forget a copy of it that implies the other literal.
    let mut copies: Vec<Var> = Var::range(task.var_count).collect();
    let (mut links, mut dropped, mut var_count) = (Cnf::new(), Vec::new(), task.var_count);
    for var in in_own.vars() {
        let allowed = in_own.polarity(var) & !in_other.polarity(var);
        if !in_other.contains(var) || settings.lyndon && allowed == Polarity::NONE {
            dropped.push(var);
        } else if settings.lyndon && allowed != in_own.polarity(var) {
            let (copy, value) = (Var::new(var_count), allowed == Polarity::POSITIVE);
            links.push(&[copy.lit(!value), var.lit(value)]);
            dropped.push(copy);
            copies[var.index()] = copy;
            var_count += 1;
        }
    }
    let mut circuit = Circuit::new();
    let parts = own.iter().map(|part| renamed(task, part, &mut circuit, |var| copies[var.index()]));
    let parts: Vec<Part> = parts.chain([Part::Clauses(links)]).collect();
    let theory = Theory::new(Task { circuit: &circuit, var_count, parts: &parts }, &parts);
    let what = format!("the {} interpolant", settings.system);
    let found = (run.stage("forget", |_| forget::by_any_method(&theory, &dropped, settings)))
        .map_err(|cause| stopped(cause, &what, BETTER, settings))?
        .interpolant;
    Ok(Interpolant::new(&found.circuit, &[found.roots[0] ^ is_weakest]))
}
