//! Interpolants of random terms in trees, judged by evaluating each link everywhere.

use craig::{Effort, Options, Result, Shape};
use craig_words::{BigUint, Operator, Outcome, Term, check, interpolate};
use fastrand::Rng;

const WIDTH: usize = 3;

fn word(rng: &mut Rng, variables: &[Term], depth: usize) -> Result<Term> {
    use Operator::{Add, BvAnd, BvXor, Lshr, Mul, Sub, Urem};
    match rng.u8(..8) {
        0 => Term::constant(rng.u8(..), WIDTH),
        _ if depth == 0 => Ok(rng.choice(variables).unwrap().clone()),
        1 => {
            atom(rng, variables)?.ite(&word(rng, variables, 0)?, &word(rng, variables, depth - 1)?)
        }
        _ => {
            let operator = rng.choice([Add, Add, Sub, Mul, BvXor, BvAnd, Urem, Lshr]).unwrap();
            Term::apply(operator, &[word(rng, variables, depth - 1)?, word(rng, variables, 0)?])
        }
    }
}

fn atom(rng: &mut Rng, variables: &[Term]) -> Result<Term> {
    use Operator::{Distinct, Equal, Sle, Ult};
    let (relation, depth) =
        (rng.choice([Equal, Equal, Equal, Distinct, Ult, Sle]).unwrap(), rng.usize(..3));
    Term::apply(relation, &[word(rng, variables, 0)?, word(rng, variables, depth)?])
}

fn has_model(conjunction: &Term) -> bool {
    let variables = conjunction.variables();
    (0..1_u32 << (WIDTH * variables.len())).any(|bits| {
        let value = |v: &Term| {
            BigUint::from(bits >> (WIDTH * variables.iter().position(|w| w == v).unwrap()))
        };
        conjunction.evaluate(value).unwrap().bit(0)
    })
}

#[test]
fn every_link_of_a_random_tree_holds() -> Result<()> {
    let variables = ["a", "b", "c", "d"].map(|name| Term::word(name, WIDTH).unwrap());
    let trees = [
        [Some(1), Some(2), Some(3), None],
        [Some(2), Some(2), Some(3), None],
        [None, Some(0), Some(0), Some(0)],
    ];
    let mut informative = 0;
    for (seed, parents) in (0..240).zip(trees.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let part = |at: usize| {
            let own = &variables[at.min(2).saturating_sub(usize::from(rng.bool()))..][..2];
            atom(rng, own)?.and(&atom(rng, own)?.or(&atom(rng, own)?)?)
        };
        let parts = (0..4).map(part).collect::<Result<Vec<Term>>>()?;
        let (shape, options) = (
            Shape::tree(*parents),
            Options::new().effort([Effort::Normal, Effort::Fast][seed as usize % 2]),
        );
        let mut found = match interpolate(&parts, &shape, &options)? {
            Outcome::Interpolants(found) => found,
            Outcome::Satisfiable(values) => {
                let value =
                    |variable: &Term| values.iter().find(|(v, _)| v == variable).unwrap().1.clone();
                assert!(Term::apply(Operator::And, &parts)?.evaluate(value)?.bit(0));
                continue;
            }
        };
        assert_eq!(check(&parts, &shape, &found, &options)?, None);
        informative += usize::from(found.iter().any(Term::has_words));
        found.insert(parents.iter().position(Option::is_none).unwrap(), Term::truth(false));
        for node in 0..4 {
            let premises =
                (0..4).filter(|&child| parents[child] == Some(node)).map(|child| &found[child]);
            let violation =
                Term::apply(Operator::And, premises.chain([&parts[node], &found[node].not()?]))?;
            assert!(!has_model(&violation), "{parts:?} {found:?}");
            let is_below = |part: usize| {
                std::iter::successors(Some(part), |&at| parents[at]).any(|at| at == node)
            };
            for (variable, side) in
                found[node].variables().iter().flat_map(|v| [(v, false), (v, true)])
            {
                assert!((0..4).any(
                    |part| is_below(part) == side && parts[part].variables().contains(variable)
                ));
            }
        }
    }
    assert!(informative > 40, "{informative}");
    Ok(())
}

#[test]
fn wrong_interpolants_and_wrong_terms_are_named() -> Result<()> {
    let (x, p, shape, options) =
        (Term::word("x", 8)?, Term::boolean("p"), Shape::sequence(), Options::new());
    let is_small = x.ult(&Term::constant(9_u8, 8)?)?;
    let parts = [is_small.and(&p)?, is_small.not()?];
    let fault = |claimed: &[Term]| check(&parts, &shape, claimed, &options).unwrap().unwrap();
    assert!(fault(&parts[..1]).contains("p, which is not shared"));
    assert!(fault(&[Term::truth(true)]).contains("part 2"));
    assert!(fault(&[]).contains("0 interpolants"));
    assert!(x.add(&p).is_err() && x.and(&p).is_err() && Term::word("w", 0).is_err());
    let narrow = Term::word("x", 4)?;
    for bad in [x.clone(), narrow.ult(&narrow)?, Term::boolean("x[0]"), Term::boolean("a|b")] {
        assert!(interpolate(&[is_small.clone(), bad], &shape, &options).is_err());
    }
    Ok(())
}

#[test]
fn a_deep_term_is_interpolated_printed_and_dropped() -> Result<()> {
    let (x, y) = (Term::word("x", 2)?, Term::word("y", 2)?);
    let deep = (0..100_000).try_fold(x.clone(), |sum, _| sum.add(&y))?;
    assert!(deep.to_string().len() < 3_000_000);
    let parts = [deep.equals(&y)?, x.ult(&y)?];
    let found = interpolate(&parts, &Shape::sequence(), &Options::new())?.interpolants().unwrap();
    assert!(
        !has_model(&x.equals(&y)?.and(&found[0].not()?)?) && !has_model(&found[0].and(&parts[1])?)
    );
    Ok(())
}

#[test]
fn a_quantifier_keeps_its_shared_subterms_inside() -> Result<()> {
    let (x, k) = (Term::word("x", 4)?, Term::word("k", 4)?);
    let twice = k.add(&k)?.mul(&x)?;
    let term =
        Term::apply(Operator::Forall, [&k, &twice.ule(&twice.add(&x)?)?])?.and(&k.ult(&x)?)?;
    let body = "(let ((t1 (bvmul (bvadd k k) x))) (bvule t1 (bvadd t1 x)))";
    assert_eq!(term.to_string(), format!("(and (forall ((k (_ BitVec 4))) {body}) (bvult k x))"));
    assert_eq!(term.operands()[0].variables(), [x]);
    Ok(())
}

#[test]
fn shifts_and_sums_have_the_value_of_the_product() {
    let [x, y] = ["x", "y"].map(|name| Term::word(name, 5).unwrap());
    let general = x.mul(&y).unwrap().without_products();
    for (a, b) in (0..32_u32).flat_map(|a| (0..32_u32).map(move |b| (a, b))) {
        let multiple = Term::constant(b, 5).unwrap().mul(&x).unwrap().without_products();
        for term in [&general, &multiple] {
            let value = term.evaluate(|variable| if *variable == x { a } else { b }.into());
            assert_eq!(value.unwrap(), (a * b % 32).into(), "{term}");
            assert!(term.operators().all(|operator| operator != Operator::Mul));
        }
    }
}

#[test]
fn one_bound_name_may_have_several_sorts() {
    let is_zero = |name: &str, width: usize| {
        let [free, bound] = [name, "x"].map(|name| Term::word(name, width).unwrap());
        let bound = if bound == free { Term::word("k", width).unwrap() } else { bound };
        let all_above = Term::apply(Operator::Forall, [&bound, &free.ule(&bound).unwrap()]);
        all_above.unwrap()
    };
    let (x, y) = (Term::word("x", 2).unwrap(), Term::word("y", 3).unwrap());
    let a = is_zero("x", 2).and(&is_zero("y", 3)).unwrap().and(&is_zero("z", 4)).unwrap();
    let is_set =
        |word: &Term| Term::constant(0_u8, word.sort().width()).unwrap().ult(word).unwrap();
    let parts = [a, is_set(&x).or(&is_set(&y)).unwrap()];
    let outcome = interpolate(&parts, &Shape::sequence(), &Options::new()).unwrap();
    let found = outcome.interpolants().unwrap().remove(0);
    for (a, b) in (0..4_u8).flat_map(|a| (0..8_u8).map(move |b| (a, b))) {
        let value = found.evaluate(|variable| if *variable == x { a } else { b }.into()).unwrap();
        assert_eq!(value, u8::from(a + b == 0).into(), "{found}");
    }
    for unknown in ["x", "x[2]", "w"] {
        let options = Options::new().avoid_atoms([unknown]);
        let error = interpolate(&parts, &Shape::sequence(), &options).unwrap_err();
        assert!(error.to_string().contains("neither a Boolean variable"), "{error}");
    }
}
