//! Forgetting into clauses and cubes, against truth tables and against another solver.

use std::cell::Cell;
use std::collections::HashSet;

use batsat::{BasicSolver, Lit, SolverInterface, Var, lbool};
use craig::{
    Atom, Block, Definitions, Error, Forget, ForgetMethod, Form, Format, Formula, Interrupt,
    Options, Problem, Source, UniformInterpolant,
};
use fastrand::Rng;

type Clauses = Vec<Vec<i32>>;

/// A tree of optional, mandatory and alternative features, with constraints across it.
fn feature_model(rng: &mut Rng, features: i32) -> Clauses {
    let (mut clauses, mut next) = (vec![vec![1]], 2);
    while next <= features {
        let (parent, group) = (rng.i32(1..next), next..(next + rng.i32(1..6)).min(features + 1));
        next = group.end;
        clauses.extend(group.clone().map(|child| vec![-child, parent]));
        let kind = rng.u8(..3);
        if kind > 0 {
            clauses.push(group.clone().chain([-parent]).collect());
        }
        for first in group.filter(|_| kind == 2) {
            clauses.extend((first + 1..next).map(|second| vec![-first, -second]));
        }
    }
    let literal = |rng: &mut Rng| rng.i32(1..=features) * if rng.u8(..3) == 0 { 1 } else { -1 };
    for _ in 0..features / 3 {
        clauses.push((0..rng.usize(2..5)).map(|_| literal(rng)).collect());
    }
    clauses
}

fn problem_of(clauses: &Clauses) -> Problem {
    let mut problem = Problem::new();
    problem.add_clauses(clauses).unwrap();
    problem
}

fn holds(clauses: &Clauses, row: u32) -> bool {
    clauses.iter().all(|c| c.iter().any(|&l| (row >> (l.abs() - 1) & 1 == 1) == (l > 0)))
}

fn value(formula: &Formula, row: u32) -> bool {
    formula.evaluate(|atom| row >> (atom.number().unwrap() - 1) & 1 == 1)
}

#[test]
fn every_method_side_and_form_gives_the_projection_in_that_form() {
    const ATOMS: u32 = 8;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut clauses = feature_model(rng, ATOMS as i32);
        clauses.retain(|_| rng.u8(..5) > 0);
        let mut problem = problem_of(&clauses);
        problem.read(Source::bytes("header", b"p cnf 8 0"), &Options::new()).unwrap();
        // A negated part is a formula, which has no clauses of its own.
        let is_negated = rng.u8(..3) == 0;
        if is_negated {
            problem.negate(0).unwrap();
        }
        let (kept, left, is_inessential) =
            (rng.u32(..1 << ATOMS), rng.u8(..3) == 0, rng.u8(..8) == 0);
        let (kept, forget) = if is_inessential {
            (u32::MAX, Forget::inessential())
        } else {
            let atoms = (1..=ATOMS).filter(|atom| kept >> (atom - 1) & 1 == 1);
            (
                kept,
                Forget::all_but(atoms).left(left).method(*rng.choice(ForgetMethod::ALL).unwrap()),
            )
        };
        let form = if rng.u8(..3) == 0 { Form::Cubes } else { Form::Clauses };
        let found =
            problem.forget(&forget, &Options::new().form(form).lyndon(rng.u8(..4) == 0)).unwrap();
        let witnessed: HashSet<u32> = (0..1 << ATOMS)
            .filter(|&row| (holds(&clauses, row) != is_negated) != left)
            .map(|row| row & kept)
            .collect();
        let plain = found.clauses();
        for row in 0..1 << ATOMS {
            let expected = witnessed.contains(&(row & kept)) != left;
            assert_eq!(value(found.formula(), row), expected, "seed {seed}");
            assert!(plain.iter().all(|plain| holds(plain, row) == expected), "seed {seed}");
        }
        let lists = match form {
            Form::Cubes => found.formula().to_cubes(),
            _ => found.formula().to_clauses().filter(|_| plain.is_some()),
        };
        let is_kept = |(atom, _): &(Atom, bool)| kept >> (atom.number().unwrap() - 1) & 1 == 1;
        assert!(lists.unwrap().iter().flatten().all(is_kept), "seed {seed}");
    }
}

fn solver_of(clauses: &Clauses, features: i32) -> (BasicSolver, impl Fn(i32) -> Lit + use<>) {
    let mut solver = BasicSolver::default();
    let vars: Vec<Var> = (0..features).map(|_| solver.new_var_default()).collect();
    let lit = move |number: i32| Lit::new(vars[number.unsigned_abs() as usize - 1], number > 0);
    for clause in clauses {
        solver.add_clause_reuse(&mut clause.iter().map(|&number| lit(number)).collect());
    }
    (solver, lit)
}

#[test]
fn a_large_slice_follows_from_its_model_and_its_sampled_products_extend() {
    const FEATURES: i32 = 400;
    let mut sampled = 0;
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let clauses = feature_model(rng, FEATURES);
        let kept: Vec<i32> =
            (1..=FEATURES).filter(|_| rng.u8(..10) < [1, 5][seed as usize % 2]).collect();
        let forget = Forget::all_but(kept.iter().map(|number| number.unsigned_abs()));
        let found = problem_of(&clauses).forget(&forget, &Options::new().form(Form::Clauses));
        let slice = found.unwrap().clauses().unwrap();
        let ((mut whole, lit), (mut sliced, _)) =
            (solver_of(&clauses, FEATURES), solver_of(&slice, FEATURES));
        for clause in &slice {
            let denial: Vec<Lit> = clause.iter().map(|&number| lit(-number)).collect();
            assert!(whole.solve_limited(&denial) == lbool::FALSE, "seed {seed}");
        }
        // Both must agree on each choice along a random way to a product, so its edge is tested too.
        for _ in 0..10 {
            let (mut order, mut product) = (kept.clone(), Vec::new());
            rng.shuffle(&mut order);
            for feature in order {
                let choice = lit(if rng.u8(..4) == 0 { -feature } else { feature });
                product.push(choice);
                let verdict = sliced.solve_limited(&product);
                assert!(whole.solve_limited(&product) == verdict, "seed {seed}");
                *product.last_mut().unwrap() = choice ^ (verdict == lbool::FALSE);
                sampled += usize::from(verdict == lbool::TRUE);
            }
        }
    }
    assert!(sampled > 5000, "{sampled}");
}

#[test]
fn an_interrupt_at_any_point_gives_the_projection_or_nothing() {
    let (mut lost, mut delivered_late) = (0, 0);
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (clauses, left) = (feature_model(rng, 10), seed % 4 == 0);
        let forget =
            Forget::all_but(5..=10).left(left).method(*rng.choice(ForgetMethod::ALL).unwrap());
        let options = Options::new().threads(1).form(*rng.choice(Form::ALL).unwrap());
        for checks in 0.. {
            let interrupt = Interrupt::after_checks(checks);
            match problem_of(&clauses).forget(&forget, &options.clone().interrupt(&interrupt)) {
                Err(Error::Interrupted) => lost += 1,
                Err(error) => panic!("seed {seed}: {error}"),
                Ok(found) => {
                    for row in (0..1 << 10).step_by(16) {
                        let expected =
                            (row..row + 16).any(|row| holds(&clauses, row) != left) != left;
                        assert_eq!(value(found.formula(), row), expected, "seed {seed}");
                    }
                    delivered_late += usize::from(interrupt.is_raised());
                    break;
                }
            }
        }
    }
    assert!(lost > 100 && delivered_late > 30, "{lost} {delivered_late}");
}

#[test]
fn a_slice_lists_its_variables_and_the_size_limit_names_the_one_that_is_too_costly() {
    // `hub` joins 40 clauses with 40 others, and every resolvent is needed.
    let clauses = (0..80)
        .map(|at| format!("{} {} {} 0\n", if at < 40 { 1 } else { -1 }, 2 + 2 * at, 3 + 2 * at));
    let text = format!(
        "c 1 hub\nc 2 first\nc 163 free\np cnf 163 80\n{}",
        clauses.collect::<Vec<_>>().concat()
    );
    let (mut problem, options) = (Problem::new(), Options::new().form(Form::Clauses));
    problem.read(Source::bytes("hub.cnf", text.as_bytes()), &options).unwrap();
    let error =
        problem.forget(&Forget::atoms(["hub"]), &options.clone().size_limit(1000)).unwrap_err();
    let cause =
        "`hub` passed the size limit of 1000: it is positive in 40 clauses and negative in 40";
    assert!(matches!(&error, Error::SizeLimit(message) if message.contains(cause)), "{error}");
    assert_eq!(
        problem.forget(&Forget::atoms(["hub"]), &options).unwrap().clauses().unwrap().len(),
        1600
    );

    let mut written = Vec::new();
    let slice = problem.forget(&Forget::all_but(["hub", "first", "3", "free"]), &options).unwrap();
    slice.write(&mut written, Format::Cnf).unwrap();
    let expected = "c p show 1 2 3 163 0\nc 1 hub\nc 2 first\nc 163 free\np cnf 163 1\n1 2 3 0\n";
    assert_eq!(String::from_utf8(written).unwrap(), expected);
}

#[test]
fn each_result_that_is_offered_before_compaction_is_right() {
    let offers = Cell::new(0);
    for seed in 0..100 {
        let (clauses, left) = (feature_model(&mut Rng::with_seed(seed), 8), seed % 2 == 0);
        let mut problem = problem_of(&clauses);
        // A part that is negated twice is a formula, on which several methods are tried.
        (0..seed % 3 / 2 * 2).for_each(|_| problem.negate(0).unwrap());
        let judge = |is_right: &dyn Fn(u32) -> bool| {
            assert!((0..1 << 8).all(is_right), "seed {seed}");
            offers.update(|count| count + 1);
        };
        let projection =
            |row: u32| (0..8).any(|low| holds(&clauses, row & !7 | low) != left) != left;
        let (forget, options) = (Forget::atoms(1..=3).left(left), &Options::new());
        let offer = |found: UniformInterpolant| {
            judge(&|row| value(found.formula(), row) == projection(row));
        };
        problem.forget_offering(&forget, options, Some(&offer)).unwrap();
        let offer = |blocks: Vec<Block>| {
            judge(&|row| {
                blocks.iter().all(|block| value(&block.axiom, row)) == holds(&clauses, row)
            });
        };
        problem.decompose_offering(options, Some(&offer)).unwrap();
        let offer = |found: Definitions| {
            let agree = |row: u32| {
                let defined =
                    found.atoms.iter().map(|atom| row >> (atom.number().unwrap() - 1) & 1 == 1);
                defined.eq(found.formulas.iter().map(|formula| value(formula, row)))
            };
            judge(&|row| !holds(&clauses, row) || agree(row));
        };
        problem.define_all_offering(options, Some(&offer)).unwrap();
    }
    assert!(offers.get() > 300, "{offers:?}");
}

#[test]
fn the_size_limit_bounds_the_cofactors_of_a_decomposition() {
    let step = |at: usize| {
        format!(
            "let t{at} = t{} {} (x{at} ^ x{}) in ",
            at - 1,
            ["&", "|", "^"][at % 3],
            at * 7 % 40
        )
    };
    let problem = Problem::from_formulas([(1..40).map(step).collect::<String>() + "t39"]).unwrap();
    assert!(problem.decompose(&Options::new()).is_ok());
    assert!(matches!(problem.decompose(&Options::new().size_limit(20)), Err(Error::SizeLimit(_))));
}
