//! What has been found is delivered at a limit. The interrupt comes after a counted number of
//! checks, so no test depends on the clock.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use craig::{Effort, Error, Form, Formula, Interrupt, Options, Shape, Strength, System};
use craig_tests::judge::tree_fault;
use craig_tests::structured::{Clauses, formulas_of, problem_of, sorted_clauses, split};
use craig_tests::{path, random_tree};
use fastrand::Rng;

/// Every plan, and every kind of steering.
fn plans(lemmas: &[Formula]) -> Vec<(Options, bool)> {
    let mut plans = Vec::new();
    for effort in [Effort::Fast, Effort::Normal, Effort::High] {
        let auto = Options::new().effort(effort).threads(1);
        plans.push((auto.clone().lyndon(true), true));
        plans.push((auto.clone().lyndon(true).avoid_atoms(20..30), true));
        let others = [
            auto.clone(),
            auto.clone().avoid_atoms(20..30),
            auto.clone().costs([(20, 5)]),
            auto.clone().lemmas(lemmas),
            auto.clone().strength(Strength::Stronger),
            auto.clone().system(System::Hkpym),
            auto.clone().system(System::Cubes),
            auto.form(Form::Clauses).strength(Strength::Weaker),
        ];
        plans.extend(others.map(|options| (options.set("budget_floor", 1e5).unwrap(), false)));
    }
    plans
}

/// A pair, a sequence and a tree, each as its seed, its parts and their parents.
fn shaped_parts() -> [(u64, Vec<Clauses>, Vec<Option<usize>>); 3] {
    [(1, 2), (2, 3), (3, 4)].map(|(seed, count)| {
        let rng = &mut Rng::with_seed(seed);
        let parts = split(&sorted_clauses(rng, 40), count);
        (seed, parts, if count == 4 { random_tree(rng, count) } else { path(count) })
    })
}

#[test]
fn once_there_is_a_result_no_later_interrupt_loses_it() {
    for (seed, parts, parents) in shaped_parts() {
        let lemmas = formulas_of(&parts[0]);
        let mut problem = problem_of(&parts);
        problem.set_shape(Shape::tree(parents.clone()));
        for (plan, (options, is_lyndon)) in plans(&lemmas).into_iter().enumerate() {
            let (mut checks, mut had_result) = (0, false);
            loop {
                let (interrupt, has_proof) =
                    (Interrupt::after_checks(checks), Arc::new(AtomicBool::new(false)));
                let seen = Arc::clone(&has_proof);
                let options = (options.clone().interrupt(&interrupt))
                    .on_stage(move |stage| _ = seen.fetch_or(stage == "replay", Ordering::Relaxed));
                let place = format!("seed {seed}, plan {plan}, {checks} checks");
                match problem.interpolate(&options) {
                    Ok(outcome) => {
                        let found = outcome.interpolants().expect("the clauses are contradictory");
                        assert_eq!(
                            tree_fault(&parts, &parents, &found, is_lyndon),
                            None,
                            "{place}"
                        );
                        had_result = true;
                    }
                    Err(Error::Interrupted) => {
                        assert!(!had_result && !has_proof.load(Ordering::Relaxed), "{place}");
                    }
                    Err(error) => panic!("{place}: {error}"),
                }
                if !interrupt.is_raised() {
                    break;
                }
                checks += 1 + checks / 2;
            }
            assert!(had_result);
        }
    }
}

#[test]
fn every_draft_is_a_valid_result() {
    for (seed, parts, parents) in shaped_parts() {
        let lemma: Formula = format!("{0} | !{0}", parts[1][0][0].abs()).parse().unwrap();
        let mut problem = problem_of(&parts);
        problem.set_shape(Shape::tree(parents.clone()));
        let mut plans_with_drafts = 0;
        for (plan, (options, is_lyndon)) in plans(&[lemma]).into_iter().enumerate() {
            let drafts = Arc::new(Mutex::new(Vec::new()));
            let heard = Arc::clone(&drafts);
            let options = options.on_draft(move |draft| heard.lock().unwrap().push(draft()));
            problem.interpolate(&options).unwrap();
            for draft in drafts.lock().unwrap().iter() {
                assert_eq!(
                    tree_fault(&parts, &parents, draft, is_lyndon),
                    None,
                    "seed {seed}, plan {plan}"
                );
                assert!(draft.statistics().cut_short);
            }
            plans_with_drafts += usize::from(!drafts.lock().unwrap().is_empty());
        }
        assert!(plans_with_drafts >= 20, "{plans_with_drafts}");
    }
}
