//! Every system, effort and shape, with the checkers and certificates, against truth tables.

#![no_main]

use std::sync::atomic::{AtomicUsize, Ordering};

use craig::{Error, Formula, Interpolants, Interrupt, Options, Outcome, Problem, Shape};
use craig_fuzz::draw::Draw;
use craig_tests::{Sample, Table, conjunction, path, problem_of, read_back, rows_of, tree_fault};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let draw = &mut Draw(data);
    let (options, lyndon) = draw.options();
    let stop_at = draw.one_in(4).then(|| draw.below(16));
    let (kind, keep_proof, certify) = (draw.below(5), draw.one_in(2), draw.one_in(4));
    let parts = draw.parts();
    let (count, mut problem) = (parts.len(), problem_of(&parts));
    let (shape, parents) = match kind {
        0 | 1 => (Shape::sequence(), path(count)),
        2 => (Shape::symmetric(), [vec![Some(count); count], vec![None]].concat()),
        3 => {
            let parents = draw.tree(count);
            (Shape::tree(parents.clone()), parents)
        }
        _ => return disjunctive(draw, &parts, problem, &options, stop_at),
    };
    problem.set_shape(shape);
    let options = options.keep_proof(keep_proof);
    let Some(found) = interpolate(&problem, conjunction(&parts), &options, stop_at) else { return };
    assert_eq!(tree_fault(&parts, &parents, &found, lyndon), None);
    assert!(problem.check_result(&found, &options).unwrap().is_none());

    let mut changed: Vec<Formula> = found.to_vec();
    let index = draw.below(changed.len());
    let noise: Formula = Sample::of_clauses(draw.clauses(2)).text.parse().unwrap();
    changed[index] = &changed[index] ^ &!noise;
    let is_wrong = tree_fault(&parts, &parents, &changed, lyndon).is_some();
    assert_eq!(problem.check(&changed, &options).unwrap().is_some(), is_wrong);

    if certify {
        let folder = tempfile::tempdir().unwrap();
        problem.certify(&found, &folder, &options).unwrap();
        assert!(problem.check_certificate(&found, &folder, &options).unwrap().is_none());
        let violation = problem.check_certificate(&changed, &folder, &options).unwrap();
        assert!(violation.is_some() || !is_wrong);
    }
});

/// The interpolants of a problem whose models are `table`, with an interrupt as the stage
/// numbered `stop_at` begins.
fn interpolate(
    problem: &Problem,
    table: Table,
    options: &Options,
    stop_at: Option<usize>,
) -> Option<Interpolants> {
    let (interrupt, stages) = (Interrupt::new(), AtomicUsize::new(0));
    let trigger = interrupt.clone();
    let options = options.clone().interrupt(&interrupt).on_stage(move |_| {
        if Some(stages.fetch_add(1, Ordering::Relaxed)) == stop_at {
            trigger.raise();
        }
    });
    match problem.interpolate(&options) {
        Ok(Outcome::Interpolants(found)) => return Some(found),
        Ok(Outcome::Satisfiable(model)) => assert_eq!(rows_of(&model) & !table, 0),
        Err(Error::Interrupted) => assert!(interrupt.is_raised()),
        Err(Error::SizeLimit(_)) => {}
        Err(error) => panic!("{error}"),
    }
    None
}

/// Joins each part to those before it by a conjunction or a disjunction.
fn disjunctive(
    draw: &mut Draw,
    parts: &[Sample],
    mut problem: Problem,
    options: &Options,
    stop_at: Option<usize>,
) {
    let ors: Vec<bool> = parts[1..].iter().map(|_| draw.one_in(3)).collect();
    let skeleton = (2..).zip(&ors).fold("1".to_owned(), |text, (part, &or)| {
        format!("({text} {} {part})", if or { '|' } else { '&' })
    });
    let fill = |tables: &[Table]| {
        let rest = tables[1..].iter().zip(&ors);
        rest.fold(tables[0], |all, (table, &or)| if or { all | table } else { all & table })
    };
    problem.set_shape(Shape::disjunctive(&skeleton.parse().unwrap()));
    let own: Vec<Table> = parts.iter().map(|part| part.table).collect();
    let Some(found) = interpolate(&problem, fill(&own), options, stop_at) else { return };
    let (tables, literals): (Vec<_>, Vec<_>) = found.iter().map(read_back).unzip();
    assert_eq!(fill(&tables), 0);
    for (index, part) in parts.iter().enumerate() {
        assert_eq!(part.table & !tables[index], 0);
        for literal in &literals[index] {
            let has = |part: &&Sample| part.literals.iter().any(|l| l.abs() == literal.abs());
            assert!(has(&part) && parts.iter().filter(has).count() > 1);
        }
    }
    assert!(problem.check(&found, options).unwrap().is_none());
}
