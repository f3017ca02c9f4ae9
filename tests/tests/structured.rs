//! Problems of medium size in every shape, under every system and effort, judged by BatSat.
//!
//! Results of tiny problems rarely have two gates with one function, so truth tables say little
//! about compaction. `CRAIG_SEEDS=0..50000` runs a longer campaign.

use std::fmt::Write;
use std::ops::Range;

use craig::{
    Answer, Effort, Error, Formula, Options, Outcome, Problem, Separation, Session, Shape, Source,
    System,
};
use craig_tests::judge::{Judge, literals, stray_literal, tree_fault};
use craig_tests::structured::{Builder, Clauses, problem_of, random_parts};
use craig_tests::{path, random_literal, random_tree};
use fastrand::Rng;

/// Keeps the exponential systems quick.
const SIZE_LIMIT: usize = 3000;

fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("CRAIG_SEEDS") else { return 0..count };
    let (start, end) = range.split_once("..").expect("CRAIG_SEEDS is a range");
    start.parse().unwrap()..end.parse().unwrap()
}

/// Fails unless `case` has a result to judge for most seeds.
fn campaign(count: u64, case: impl Fn(&mut Rng) -> Option<Result<(), String>>) {
    let mut judged = 0;
    for seed in seeds(count) {
        let verdict = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            case(&mut Rng::with_seed(seed)).transpose().unwrap()
        }));
        judged += usize::from(verdict.unwrap_or_else(|_| panic!("seed {seed} failed")).is_some());
    }
    println!("{judged} results were judged");
    assert!(2 * judged > seeds(count).count());
}

fn random_options(rng: &mut Rng, may_be_lyndon: bool) -> (Options, bool) {
    let replays = [System::Hkpym, System::McMillan, System::McMillanDual, System::ProofSensitive];
    let system = *rng
        .choice([System::ALL, &replays, &[System::Auto; 6]].concat().iter().collect::<Vec<_>>())
        .unwrap();
    let efforts = [Effort::Fast, Effort::High, Effort::Normal];
    let effort = efforts[rng.usize(..8).saturating_sub(1).min(2)];
    let lyndon = may_be_lyndon && system != System::Hkpym && rng.u8(..5) == 0;
    let options = Options::new().system(system).effort(effort).lyndon(lyndon).seed(rng.u64(..3));
    (options.size_limit(SIZE_LIMIT).threads(1), lyndon)
}

fn random_shape(rng: &mut Rng, count: usize) -> (Shape, Vec<Option<usize>>) {
    match rng.u8(..5) {
        0 => (Shape::symmetric(), [vec![Some(count); count], vec![None]].concat()),
        1 => {
            let parents = random_tree(rng, count);
            (Shape::tree(parents.clone()), parents)
        }
        _ => (Shape::sequence(), path(count)),
    }
}

fn random_count(rng: &mut Rng) -> usize {
    if rng.u8(..20) == 0 { rng.usize(11..30) } else { rng.usize(2..=10) }
}

fn within_limit<T>(result: craig::Result<T>) -> Option<T> {
    (!matches!(result, Err(Error::SizeLimit(_)))).then(|| result.unwrap())
}

#[test]
fn sequences_and_trees_are_interpolants() {
    campaign(700, |rng| {
        let count = random_count(rng);
        let parts = random_parts(rng, count);
        let ((shape, parents), mut problem) = (random_shape(rng, count), problem_of(&parts));
        problem.set_shape(shape);
        let (options, lyndon) = random_options(rng, true);
        match within_limit(problem.interpolate(&options))? {
            Outcome::Interpolants(found) => {
                Some(tree_fault(&parts, &parents, &found, lyndon).map_or(Ok(()), Err))
            }
            Outcome::Satisfiable(model) => {
                let holds = |&l: &i32| model.value(l.unsigned_abs()) == Some(l > 0);
                assert!(parts.iter().flatten().all(|clause| clause.iter().any(holds)));
                None
            }
        }
    });
}

#[test]
fn sessions_give_interpolants_too() {
    campaign(150, |rng| {
        let count = random_count(rng);
        let (parts, mut session) = (random_parts(rng, count), Session::new());
        session.record_proofs(rng.u8(..8) > 0);
        for (index, part) in parts.iter().enumerate() {
            if rng.u8(..4) == 0 {
                session.push();
            }
            for clause in part {
                session.add_clause(index, clause).unwrap();
            }
        }
        session.add_formula(count - 1, &session.store().constant(true)).unwrap();
        let Answer::Unsatisfiable(refutation) = session.solve(&[]).unwrap() else { return None };
        let (shape, parents) = random_shape(rng, count);
        let found = within_limit(refutation.interpolants(&shape, &random_options(rng, false).0))?;
        Some(tree_fault(&parts, &parents, &found, false).map_or(Ok(()), Err))
    });
}

#[test]
fn what_a_session_remembers_of_its_sides_never_outlives_a_pop() {
    campaign(40, |rng| {
        let (mut parts, mut session) = (random_parts(rng, 2), Session::new());
        let atoms = parts.concat().concat();
        // A fifth of the clauses come and go, so that the same sides differ from query to query.
        let optional: Vec<Clauses> = parts
            .iter_mut()
            .map(|part| part.extract_if(.., |_| rng.u8(..5) == 0).collect())
            .collect();
        for (index, part) in parts.iter().enumerate() {
            for clause in part {
                session.add_clause(index, clause).unwrap();
            }
        }
        let mut verdict = None;
        for _ in 0..30 {
            let (mut now, mut assumptions) = (parts.clone(), Vec::new());
            for (index, part) in now.iter_mut().enumerate() {
                session.push();
                let kept = optional[index]
                    .iter()
                    .filter(|_| rng.u8(..30) > 0)
                    .cloned()
                    .collect::<Vec<_>>();
                for clause in &kept {
                    session.add_clause(index, clause).unwrap();
                }
                let [a, b, c] = [(); 3].map(|()| random_literal(rng, &atoms));
                session.constrain(index, &[a, b]).unwrap();
                assumptions.push((index, c));
                part.extend(kept.into_iter().chain([vec![a, b], vec![c]]));
            }
            if let Answer::Unsatisfiable(refutation) = session.solve_literals(&assumptions).unwrap()
            {
                let found = [refutation.interpolant(&[0], &Options::new().threads(1)).unwrap()];
                assert_eq!(tree_fault(&now, &path(2), &found, false), None);
                verdict = Some(Ok(()));
            }
            (0..2).for_each(|_| session.pop().unwrap());
        }
        verdict
    });
}

#[test]
fn a_loop_that_changes_only_a_gets_interpolants_that_keep_earlier_clauses() {
    let retained = std::cell::Cell::new(0);
    campaign(60, |rng| {
        let (mut parts, mut session) = (random_parts(rng, 2), Session::new());
        let atoms = parts.concat().concat();
        let optional: Clauses = parts[0].extract_if(.., |_| rng.u8(..5) == 0).collect();
        for (index, part) in parts.iter().enumerate() {
            for clause in part {
                session.add_clause(index, clause).unwrap();
            }
        }
        session.set_budget(rng.bool().then_some(3000));
        let (options, mut verdict) = (Options::new().threads(1), None);
        for _ in 0..25 {
            if rng.u8(..10) == 0 {
                parts[1].push((0..3).map(|_| random_literal(rng, &atoms)).collect());
                session.add_clause(1, parts[1].last()?).unwrap();
            }
            let (mut now, assumed) = (parts.clone(), random_literal(rng, &atoms));
            session.push();
            for clause in optional.iter().filter(|_| rng.u8(..30) > 0) {
                session.add_clause(0, clause).unwrap();
                now[0].push(clause.clone());
            }
            now[0].push(vec![assumed]);
            let assumptions = [(0, session.store().literal(assumed).unwrap())];
            let mut ask =
                || session.interpolate(&assumptions, &Shape::sequence(), &options).unwrap();
            match std::iter::repeat_with(&mut ask)
                .find(|found| !matches!(found, Separation::Unknown))?
            {
                Separation::Interpolants(found) => {
                    assert_eq!(tree_fault(&now, &path(2), &found, false), None);
                    let is_retained =
                        found.statistics().stages.iter().any(|stage| stage.name == "retain");
                    retained.set(retained.get() + usize::from(is_retained));
                    verdict = Some(Ok(()));
                }
                _ => assert!(Judge::of(&now.concat()).admits(&[])),
            }
            session.pop().unwrap();
        }
        verdict
    });
    assert!(retained.get() > 3 * seeds(60).count(), "{retained:?}");
}

#[test]
fn disjunctive_interpolants_keep_the_skeleton_unsatisfiable() {
    campaign(100, |rng| {
        // Each part of a contradiction is an alternative to a stronger copy of itself.
        let count = rng.usize(2..5);
        let mut parts = random_parts(rng, count);
        let atoms = parts.concat().concat();
        for part in 0..count {
            parts.push([parts[part].clone(), vec![vec![random_literal(rng, &atoms)]]].concat());
        }
        let pairs = (1..=count).map(|part| format!("({part} | {})", part + count));
        let mut problem = problem_of(&parts);
        problem
            .set_shape(Shape::disjunctive(&pairs.collect::<Vec<_>>().join("&").parse().unwrap()));
        let (options, lyndon) = random_options(rng, true);
        let found = within_limit(problem.interpolate(&options))?.interpolants()?;
        for (index, (part, formula)) in parts.iter().zip(found.iter()).enumerate() {
            assert_eq!(stray_literal(&parts, |other| other == index, formula, lyndon), None);
            assert!(!Judge::of(part).admits(&[!formula]));
        }
        let skeleton: Vec<Formula> = (0..count).map(|at| &found[at] | &found[at + count]).collect();
        assert!(!Judge::default().admits(&skeleton));
        Some(Ok(()))
    });
}

/// A circuit under a few constraints, and the quantifier block of each variable. Odd ones are
/// universal.
fn random_qbf(rng: &mut Rng) -> (Clauses, Vec<usize>) {
    let mut builder = Builder::default();
    let (mut signals, mut blocks) = (Vec::new(), vec![0]);
    for block in 0..=(2 * rng.usize(1..4)) {
        signals.extend(builder.inputs(rng.usize(1..4)));
        if block % 2 == 0 {
            let gates = rng.usize(10..30);
            builder.random_gates(rng, &mut signals, gates);
        }
        blocks.resize(builder.top as usize + 1, block);
    }
    for _ in 0..rng.usize(..4) {
        builder.clauses.push((0..3).map(|_| random_literal(rng, &signals)).collect());
    }
    // A gate that is quantified later than its inputs may be merged with one that reads more.
    for block in blocks.iter_mut().filter(|block| **block % 2 == 0) {
        *block = if rng.u8(..6) == 0 { 2 * rng.usize(..4) } else { *block };
    }
    (builder.clauses, blocks)
}

#[test]
fn definitions_hold_and_respect_the_prefix() {
    campaign(300, |rng| {
        let (clauses, blocks) = random_qbf(rng);
        let mut text = format!("p cnf {} {}\n", blocks.len() - 1, clauses.len());
        for block in 0..7 {
            let vars = (1..blocks.len()).filter(|&var| blocks[var] == block);
            let vars: Vec<String> = vars.map(|var| var.to_string()).collect();
            if !vars.is_empty() {
                writeln!(text, "{} {} 0", ["e", "a"][block % 2], vars.join(" ")).unwrap();
            }
        }
        for clause in &clauses {
            for literal in clause {
                write!(text, "{literal} ").unwrap();
            }
            text.push_str("0\n");
        }
        let (mut problem, options) = (Problem::new(), random_options(rng, false).0);
        problem.read(Source::bytes("qbf", text.as_bytes()), &options).unwrap();
        let (found, mut judge) = (problem.define_all(&options).unwrap(), Judge::of(&clauses));
        // Blocks of one quantifier with nothing between them are one block.
        let is_inner = |used: usize, own: usize| {
            blocks[1..].iter().any(|&block| block % 2 == 1 && own < block && block <= used)
        };
        for (atom, formula) in found.atoms.iter().zip(&found.formulas) {
            let own = blocks[atom.number().unwrap() as usize];
            assert_eq!(own % 2, 0, "the universal {atom} is defined");
            for used in literals(formula).into_iter().map(i32::unsigned_abs) {
                assert!(!is_inner(blocks[used as usize], own), "{atom} is defined by {used}");
                assert!(!found.atoms.contains(&used.into()), "{atom} uses the defined {used}");
            }
            assert!(!judge.admits(&[formula ^ formula.store().atom(atom)]), "{atom} is wrong");
        }
        (!found.atoms.is_empty()).then_some(Ok(()))
    });
}

#[test]
fn a_named_system_gives_each_cut_the_function_that_it_has_alone() {
    campaign(60, |rng| {
        let count = if rng.u8(..8) == 0 { 300 } else { random_count(rng) };
        let mut problem = problem_of(&random_parts(rng, count));
        let systems =
            [System::Hkpym, System::McMillan, System::McMillanDual, System::ProofSensitive];
        let options =
            Options::new().system(rng.choice(systems)?).effort(Effort::Fast).keep_proof(true);
        let together = problem.interpolate(&options).unwrap().interpolants()?;
        for cut in [(); 4].map(|()| rng.usize(..count - 1)) {
            problem.set_shape(Shape::binary(0..=cut));
            let alone = problem.interpolate_from(together.proof()?, &options).unwrap();
            assert!(!Judge::default().admits(&[&together[cut] ^ &alone[0]]), "cut {cut}");
        }
        Some(Ok(()))
    });
}

#[test]
fn hundreds_of_open_scopes_get_right_answers_for_work_that_follows_the_changes() {
    campaign(6, |rng| {
        let (mut session, mut scopes) = (Session::new(), Vec::<Vec<i32>>::new());
        for _ in 0..700 {
            let atoms: Vec<i32> =
                (1..=scopes.len() as i32 + 3).rev().take(rng.usize(3..12)).collect();
            session.push();
            scopes.push((0..rng.usize(1..4)).map(|_| random_literal(rng, &atoms)).collect());
            session.add_clause(0, scopes.last()?).unwrap();
            let assumed: Vec<_> =
                (0..rng.usize(..2)).map(|_| (0, random_literal(rng, &atoms))).collect();
            let mut clauses = scopes.clone();
            clauses.extend(assumed.iter().map(|&(_, literal)| vec![literal]));
            let pops = if let Answer::Satisfiable(model) = session.solve_literals(&assumed).unwrap()
            {
                let holds = |&l: &i32| model.value(l.unsigned_abs()) == Some(l > 0);
                assert!(clauses.iter().all(|clause| clause.iter().any(holds)));
                usize::from(rng.u8(..6) == 0)
            } else {
                assert!(!Judge::of(&clauses).admits(&[]));
                2.min(scopes.len())
            };
            (0..pops).for_each(|_| session.pop().map(|()| drop(scopes.pop())).unwrap());
        }
        (scopes.len() > 100).then_some(Ok(()))
    });
    let [short, long] = [500, 5000].map(|depth| {
        let mut session = Session::new();
        for atom in 1..depth {
            session.push();
            session.add_clause(0, &[atom, atom + 1]).unwrap();
            assert!(matches!(session.solve(&[]).unwrap(), Answer::Satisfiable(_)));
        }
        session.work()
    });
    assert!(long < 12 * short, "{short} {long}");
}
