//! Every operation against machine arithmetic, on all operands of small widths.

use craig::{Aig, Error, Formula, Result, Store};
use craig_words::{BigUint, MAX_WIDTH, Word};
use fastrand::Rng;

/// Two operands as unsigned and as signed numbers.
#[derive(Clone, Copy)]
struct Case {
    a: i64,
    b: i64,
    s: i64,
    t: i64,
    width: i64,
}

impl Case {
    fn new(a: i64, b: i64, width: usize) -> Self {
        let signed = |value: i64| value << (64 - width) >> (64 - width);
        Self { a, b, s: signed(a), t: signed(b), width: width as i64 }
    }

    fn overflows(self, value: i64) -> i64 {
        i64::from(value < -(1 << (self.width - 1)) || value >= 1 << (self.width - 1))
    }
}

type Operation = (&'static str, fn(&Word, &Word) -> Result<Word>, fn(Case) -> i64);

const OPERATIONS: &[Operation] = &[
    ("not", |a, _| Ok(a.not()), |c| !c.a),
    ("neg", |a, _| a.neg(), |c| -c.a),
    ("and", Word::and, |c| c.a & c.b),
    ("or", Word::or, |c| c.a | c.b),
    ("xor", Word::xor, |c| c.a ^ c.b),
    ("add", Word::add, |c| c.a + c.b),
    ("sub", Word::sub, |c| c.a - c.b),
    ("mul", Word::mul, |c| c.a * c.b),
    ("udiv", Word::udiv, |c| c.a.checked_div(c.b).unwrap_or(-1)),
    ("urem", Word::urem, |c| c.a.checked_rem(c.b).unwrap_or(c.a)),
    ("sdiv", Word::sdiv, |c| c.s.checked_div(c.t).unwrap_or(if c.s < 0 { 1 } else { -1 })),
    ("srem", Word::srem, |c| c.s.checked_rem(c.t).unwrap_or(c.s)),
    ("smod", Word::smod, |c| c.s.checked_rem(c.t).map_or(c.s, |rest| (rest + c.t) % c.t)),
    ("shl", Word::shl, |c| c.a << c.b.min(32)),
    ("lshr", Word::lshr, |c| c.a >> c.b.min(32)),
    ("ashr", Word::ashr, |c| c.s >> c.b.min(32)),
    ("concat", Word::concat, |c| c.a << c.width | c.b),
    ("extract", |a, _| a.extract(a.width() - 1, a.width() / 2), |c| c.a >> (c.width / 2)),
    ("zero_extend", |a, _| a.zero_extend(2), |c| c.a),
    ("sign_extend", |a, _| a.sign_extend(2), |c| c.s),
    ("repeat", |a, _| a.repeat(2), |c| c.a << c.width | c.a),
    ("rotate_left", |a, _| Ok(a.rotate_left(a.width() + 1)), |c| c.a << 1 | c.a >> (c.width - 1)),
    ("rotate_right", |a, _| Ok(a.rotate_right(1)), |c| c.a >> 1 | c.a << (c.width - 1)),
    ("ite", |a, b| Word::ite(&b.bits()[0], a, b), |c| if c.b % 2 == 1 { c.a } else { c.b }),
    ("equals", |a, b| a.equals(b).map(Word::from), |c| (c.a == c.b).into()),
    ("ult", |a, b| a.ult(b).map(Word::from), |c| (c.a < c.b).into()),
    ("ule", |a, b| a.ule(b).map(Word::from), |c| (c.a <= c.b).into()),
    ("slt", |a, b| a.slt(b).map(Word::from), |c| (c.s < c.t).into()),
    ("sle", |a, b| a.sle(b).map(Word::from), |c| (c.s <= c.t).into()),
    ("nego", |a, _| Ok(a.neg_overflows().into()), |c| c.overflows(-c.s)),
    ("uaddo", |a, b| a.uadd_overflows(b).map(Word::from), |c| (c.a + c.b) >> c.width),
    ("saddo", |a, b| a.sadd_overflows(b).map(Word::from), |c| c.overflows(c.s + c.t)),
    ("ssubo", |a, b| a.ssub_overflows(b).map(Word::from), |c| c.overflows(c.s - c.t)),
    ("umulo", |a, b| a.umul_overflows(b).map(Word::from), |c| ((c.a * c.b) >> c.width).min(1)),
    ("smulo", |a, b| a.smul_overflows(b).map(Word::from), |c| c.overflows(c.s * c.t)),
    (
        "sdivo",
        |a, b| a.sdiv_overflows(b).map(Word::from),
        |c| c.overflows(c.s.checked_div(c.t).unwrap_or(0)),
    ),
];

/// The value of the bits of `aig` when the variables `a`, `b` and so on have `values`.
fn evaluate(aig: &Aig, values: &[i64]) -> i64 {
    let bit = |name: String| {
        let index: usize = name[2..name.len() - 1].parse().unwrap();
        (values[usize::from(name.as_bytes()[0] - b'a')] >> index) as u64
    };
    let inputs: Vec<u64> = aig.inputs.iter().map(|atom| bit(atom.to_string())).collect();
    aig.simulate(&inputs).iter().rev().fold(0, |sum, bit| 2 * sum + (bit & 1) as i64)
}

#[test]
fn every_operation_is_right_on_variables_and_on_constants() {
    for (width, &(name, build, expected)) in
        (1..=5).flat_map(|w| OPERATIONS.iter().map(move |o| (w, o)))
    {
        let store = Store::new();
        let [x, y] = ["a", "b"].map(|name| Word::variable(&store, name, width).unwrap());
        let constant = |value: i64| Word::constant(&store, value as u64, width).unwrap();
        let circuit = |x: &Word, y: &Word| Aig::new(build(x, y).unwrap().bits());
        let (general, same) = (circuit(&x, &y), circuit(&x, &x));
        let right: Vec<Aig> = (0..1 << width).map(|b| circuit(&x, &constant(b))).collect();
        for a in 0..1 << width {
            let (left, mask) = (circuit(&constant(a), &y), (1 << general.outputs.len()) - 1);
            assert_eq!(evaluate(&same, &[a]), expected(Case::new(a, a, width)) & mask, "{name}");
            for b in 0..1 << width {
                let folded = circuit(&constant(a), &constant(b));
                assert!(folded.gates.is_empty());
                let found =
                    [&general, &left, &right[b as usize], &folded].map(|c| evaluate(c, &[a, b]));
                let wanted = expected(Case::new(a, b, width)) & mask;
                assert_eq!(found, [wanted; 4], "{name} of {a} and {b} at width {width}");
            }
        }
    }
}

#[test]
fn rewritten_sums_keep_their_values() {
    let (mut rng, store) = (Rng::with_seed(5), Store::new());
    let rows: Vec<[i64; 3]> = (0..512).map(|row| [row & 7, row >> 3 & 7, row >> 6]).collect();
    let table = |word: &Word| {
        let aig = Aig::new(word.bits());
        rows.iter().map(|row| evaluate(&aig, row)).collect::<Vec<i64>>()
    };
    for _ in 0..40 {
        let mut pool =
            Vec::from(["a", "b", "c"].map(|name| Word::variable(&store, name, 3).unwrap()));
        pool.extend(
            [rng.u8(..), rng.u8(..)].map(|value| Word::constant(&store, value, 3).unwrap()),
        );
        for _ in 0..14 {
            let [x, y] = [(); 2].map(|()| rng.choice(&pool).unwrap().clone());
            let name = rng.choice(["add", "add", "sub", "sub", "mul", "neg", "equals"]).unwrap();
            let &(_, build, expected) = OPERATIONS.iter().find(|known| known.0 == name).unwrap();
            let made = build(&x, &y).unwrap();
            let pairs = table(&x).into_iter().zip(table(&y));
            let wanted: Vec<i64> = pairs.map(|(a, b)| expected(Case::new(a, b, 3)) & 7).collect();
            assert_eq!(table(&made), wanted, "{name}");
            pool.extend((made.width() == 3).then_some(made));
        }
    }
}

#[test]
fn equalities_of_choices_keep_their_values() -> Result<()> {
    let (mut rng, store) = (Rng::with_seed(6), Store::new());
    let [a, b, c] = ["a", "b", "c"].map(|name| Word::variable(&store, name, 3).unwrap());
    let mut rewritten = 0;
    for _ in 0..150 {
        let mut pool = vec![a.repeat(3)?, b.repeat(3)?, Word::constant(&store, 0_u8, 9)?];
        for _ in 0..rng.usize(1..8) {
            let [then, otherwise] = [(); 2].map(|()| rng.choice(&pool).unwrap());
            pool.push(Word::ite(rng.choice(c.bits()).unwrap(), then, otherwise)?);
        }
        let (x, y) = (&pool[pool.len() - 1], rng.choice(&pool).unwrap());
        let (equal, plain) = (x.equals(y)?, x.not().not().equals(&y.not().not())?);
        rewritten += usize::from(equal != plain);
        let [equal, x, y] = [&[equal], x.bits(), y.bits()].map(Aig::new);
        for row in (0..512).map(|row| [row & 7, row >> 3 & 7, row >> 6]) {
            assert_eq!(evaluate(&equal, &row) == 1, evaluate(&x, &row) == evaluate(&y, &row));
        }
    }
    assert!(rewritten > 50, "{rewritten}");
    Ok(())
}

#[test]
fn a_long_chain_of_choices_is_dropped_without_recursion() -> Result<()> {
    let store = Store::new();
    let [x, y] = ["a", "b"].map(|name| Word::variable(&store, name, 8).unwrap());
    let chain = (1..30_000_u32).try_fold(x, |word, at| Word::ite(&store.atom(at), &word, &y))?;
    assert_eq!(chain.equals(&chain)?.as_constant(), Some(true));
    Ok(())
}

#[test]
fn identities_need_no_solver() -> Result<()> {
    let store = Store::new();
    let [x, y, z] = ["a", "b", "c"].map(|name| Word::variable(&store, name, 64).unwrap());
    let number = |value: u64| Word::constant(&store, value, 64).unwrap();
    for (left, right) in [
        (x.add(&y)?.add(&z)?, z.add(&y)?.add(&x)?),
        (x.add(&y)?.sub(&y)?, x.clone()),
        (x.mul(&y)?, y.mul(&x)?),
        (x.add(&y)?.mul(&number(3))?, x.mul(&number(3))?.add(&y)?.add(&y)?.add(&y)?),
        (x.concat(&y)?.extract(63, 0)?, y.clone()),
        (x.udiv(&number(8))?, x.lshr(&number(3))?),
    ] {
        assert_eq!(left.equals(&right)?.as_constant(), Some(true));
    }
    assert_eq!(x.add(&number(1))?.equals(&x)?.as_constant(), Some(false));
    assert_eq!(x.mul(&number(3))?.add(&number(1))?.equals(&number(22))?, x.equals(&number(7))?);
    assert_eq!(x.add(&z)?.equals(&z.add(&y)?)?, x.equals(&y)?);
    let gates = |word: Word| Aig::new(word.bits()).gates.len();
    assert!(gates(x.add(&y)?) <= 7 * 64 && gates(x.ult(&y)?.into()) <= 4 * 64);
    assert!(gates(x.mul(&number(0x00ff_ffff))?) <= 2 * 7 * 64);
    assert!(gates(x.mul(&y)?) <= 4 * 64 * 64 && gates(x.udiv(&y)?) <= 5 * 64 * 64 + 5 * 64);
    Ok(())
}

#[test]
fn wide_constants_and_other_stores_work() -> Result<()> {
    let large = (BigUint::from(1_u8) << 200_u32) + 7_u8;
    let word = Word::constant(&Store::new(), large.clone(), 500)?;
    let product = word.mul(&Word::constant(&Store::new(), large.clone(), 500)?)?;
    assert_eq!(product.as_constant(), Some(&large * &large));
    let [x, same] = [(); 2].map(|()| Word::variable(&Store::new(), "a", 8).unwrap());
    assert_eq!(x.sub(&same)?.as_constant(), Some(BigUint::ZERO));
    let bit: Formula = "p".parse()?;
    assert_eq!(Word::from(bit).concat(&x)?.bits()[8].to_string(), "p");
    Ok(())
}

#[test]
fn misfits_and_giants_are_refused_before_they_are_built() -> Result<()> {
    let store = Store::new();
    let [x, y] = ["a", "b"].map(|name| Word::variable(&store, name, 4000).unwrap());
    let (short, nodes) = (x.extract(3, 0)?, store.node_count());
    for refused in [x.mul(&y), x.urem(&y), x.repeat(usize::MAX), x.zero_extend(MAX_WIDTH)] {
        assert!(matches!(refused, Err(Error::SizeLimit(_))));
    }
    assert!(store.node_count() <= nodes);
    for refused in [x.add(&short), x.extract(4000, 0), x.extract(1, 2), x.repeat(0)] {
        assert!(matches!(refused, Err(Error::InvalidArgument(_))));
    }
    assert!(x.extract(usize::MAX, 0).is_err() && Word::variable(&store, "c", 0).is_err());
    Ok(())
}
