//! Formula text, against truth tables that are computed while the text is made.

use craig_formats::{Format, ReadErrorKind, ReadOptions, formula_text, parse_formula};
use craig_logic::{Edge, Workspace};
use fastrand::Rng;

use crate::{COLUMNS, parse, read_into, tables, written};

const SPELLINGS: [&str; 6] = ["c", "t1", "17", "p'", "\"let\"", r#""a \"b\"\n""#];

fn exists(table: u64, atom: usize) -> u64 {
    let merged = (table & COLUMNS[atom]) >> (1 << atom) | table & !COLUMNS[atom];
    merged | merged << (1 << atom)
}

fn random_formula(rng: &mut Rng, depth: u32) -> (String, u64) {
    let atom = rng.usize(..6);
    if depth == 0 {
        return match rng.u8(..30) {
            0 => ("⊤".into(), !0),
            1 => ("false".into(), 0),
            2..15 => (format!("!{}", SPELLINGS[atom]), !COLUMNS[atom]),
            _ => (SPELLINGS[atom].into(), COLUMNS[atom]),
        };
    }
    let (left, a) = random_formula(rng, depth - 1);
    let right_depth = rng.u32(..depth);
    let (right, b) = random_formula(rng, right_depth);
    let other = rng.usize(..6);
    let atoms = format!("{}, {}", SPELLINGS[atom], SPELLINGS[other]);
    match rng.u8(..12) {
        0..3 => (format!("({left} & {right})"), a & b),
        3..5 => (format!("({left} ∨ {right})"), a | b),
        5 => (format!("({left} ^ {right})"), a ^ b),
        6 => (format!("({left} -> {right})"), !a | b),
        7 => (format!("¬({left} <- {right})"), !a & b),
        8 => (format!("({left}\n <-> {right})"), !(a ^ b)),
        9 => (format!("(let x = {left} in x ^ {right} & x)"), a ^ b & a),
        10 => (format!("(exists {atoms}. {left} & {right})"), exists(exists(a & b, atom), other)),
        _ => (format!("∀{atoms} ({left} | {right})"), !exists(exists(!(a | b), atom), other)),
    }
}

#[test]
fn random_formulas_have_their_truth_tables() {
    let mut rng = Rng::with_seed(1);
    for round in 0..6000 {
        let (text, table) = random_formula(&mut rng, round % 8);
        let mut workspace = Workspace::default();
        let root = parse(&mut workspace, &text);
        assert_eq!(tables(&workspace, &[root]), [table], "{text}");
    }
}

#[test]
fn quantifiers_over_random_clauses_have_their_truth_tables() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..3000 {
        let (mut clauses, mut table) = (Vec::new(), !0);
        for _ in 0..rng.usize(1..12) {
            let literals = [0; 3].map(|_| random_formula(&mut rng, 0));
            let literals = &literals[..rng.usize(2..=3)];
            table &= literals.iter().fold(0, |any, literal| any | literal.1);
            let spelled: Vec<&str> = literals.iter().map(|literal| literal.0.as_str()).collect();
            clauses.push(format!("({})", spelled.join(" | ")));
        }
        let count = rng.usize(1..5);
        let text = format!("exists {}. {}", SPELLINGS[..count].join(" "), clauses.join(" & "));
        let mut workspace = Workspace::default();
        let root = parse(&mut workspace, &text);
        assert_eq!(tables(&workspace, &[root]), [(0..count).fold(table, exists)], "{text}");
        let support = workspace.circuit.support(&[root]);
        assert!(support.iter().all(|var| var.index() >= count), "{text}");
    }
}

#[test]
fn precedence_scope_and_lines_mean_what_the_parentheses_say() {
    for (text, meaning) in [
        ("!a & b ^ c | d -> e <-> f", "(((((!a) & b) ^ c) | d) -> e) <-> f"),
        ("a <-> b -> c | d ^ e & f", "a <-> (b -> (c | (d ^ (e & f))))"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a <- b <- c", "c -> (b -> a)"),
        ("~a && b || -1 => True", "(!a & b | !\"1\") -> true"),
        ("a | b\nc -> d % why\r\n!e\r(f) # so", "(a | b) & (c -> d) & !e & f"),
        ("a |\nb\n& c;", "a | (b & c)"),
        ("let x = a, y = x & b in y | x", "(a & b) | a"),
        ("(let a = b in a) & a & \"a\"", "b & a & a"),
        ("let a = b in a & \"a\"\na", "b & a & b"),
        ("let f = p & q in exists p. f", "q"),
        ("let p = r in (exists p. p & q) & p", "q & r"),
        ("exists p (p & q) & p", "q & p"),
        ("exists p. q & p\np", "q & p"),
        ("forall p. exists q. p <-> q", "true"),
        ("exists q. forall p. p <-> q", "false"),
    ] {
        let mut workspace = Workspace::default();
        assert_eq!(parse(&mut workspace, text), parse(&mut workspace, meaning), "{text}");
    }
}

#[test]
fn the_signature_stays_as_written() {
    let mut workspace = Workspace::default();
    let root = parse(&mut workspace, "(p | !p) & (q | true)");
    assert_eq!(workspace.circuit.support(&[root]).len(), 2);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, message) in [
        ("", "f:1: expected a formula, found the end of the text"),
        ("a &\n\n", "f:1: expected a formula, found the end of the text"),
        ("a\nb c", "f:2: expected an operator, found `c`"),
        ("(a\nb)", "f:2: expected an operator or the `)` for the `(` of line 1, found `b`"),
        ("a; b", "f:1: expected only one formula, and so nothing after `;`, found `b`"),
        ("a -> b <- c", "f:1: `->` and `<-` next to each other need parentheses"),
        ("let x = a x", "f:1: expected an operator, `,` or `in`, found `x`"),
        ("exists p p & q", "f:1: expected `.` after the quantified atoms, found `&`"),
        ("a | 0", "f:1: 0 is no atom; the constants are `true` and `false`"),
        ("\"a\nb\"", "f:1: the quoted name has no closing quote"),
    ] {
        let error = parse_formula(text, "f", &mut Workspace::default(), &ReadOptions::default());
        assert_eq!(error.unwrap_err().to_string(), message);
    }
}

#[test]
fn expansion_stops_at_the_limit_and_at_an_interrupt() {
    let text = "a\nexists p. (p | a & b) & (!p | c ^ d) & (p ^ e | f)";
    let mut options = ReadOptions { size_limit: 1, ..ReadOptions::default() };
    let error = parse_formula(text, "f", &mut Workspace::default(), &options).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ReadErrorKind::SizeLimit, Some(2)));
    options.size_limit = 100;
    assert!(parse_formula(text, "f", &mut Workspace::default(), &options).is_ok());
    options.interrupt.raise();
    let error = parse_formula(text, "f", &mut Workspace::default(), &options).unwrap_err();
    assert_eq!(error.kind(), ReadErrorKind::Interrupted);
}

#[test]
fn defined_atoms_are_eliminated_in_linear_size() {
    let (mut rng, gates) = (Rng::with_seed(3), 1000);
    let mut names: Vec<String> = SPELLINGS.map(String::from).into();
    let (mut values, mut clauses) = (COLUMNS.to_vec(), Vec::new());
    for gate in 0..gates {
        let [i, j] = [0; 2].map(|_| rng.usize(names.len().saturating_sub(30)..names.len()));
        let (a, b) = (&names[i], &names[j]);
        clauses.push(format!("(g{gate} | {a}) & (g{gate} | {b}) & (!g{gate} | !{a} | !{b})"));
        values.push(!(values[i] & values[j]));
        names.push(format!("g{gate}"));
    }
    let text = format!("exists {}. {} & g{}", names[6..].join(" "), clauses.join(" & "), gates - 1);
    let mut workspace = Workspace::default();
    let root = parse(&mut workspace, &text);
    assert_eq!(tables(&workspace, &[root]), [values[5 + gates]]);
    assert!(workspace.circuit.gate_count(&[root]) < 4 * gates);
}

#[test]
fn small_formulas_print_as_people_write_them() {
    for (text, printed) in [
        ("!d & c", "c & !d"),
        ("q10 | q2 | 3", "3 | q2 | q10"),
        ("!p | q", "p -> q"),
        ("!p | !q", "!p | !q"),
        ("p & q -> r | s & t", "!p | !q | r | (s & t)"),
        ("p & q -> r", "p & q -> r"),
        ("(p | q) <-> r", "(p | q) <-> r"),
        ("!p <-> q", "p ^ q"),
        ("(a | b) & c | (a | b) & d", "((a | b) & c) | ((a | b) & d)"),
        ("!true", "false"),
        ("\"in\" & \"x[0]\"", "\"in\" & \"x[0]\""),
    ] {
        let mut workspace = Workspace::default();
        let root = parse(&mut workspace, text);
        assert_eq!(formula_text(&workspace, root), printed);
    }
}

#[test]
fn a_formula_that_starts_like_dimacs_is_still_a_formula() {
    for text in ["c & !d\n", "c", "p | q", "17", "-1 & 2", "c1\nc2", "aag & p", "BZh9 & a", "1\n2"]
    {
        let mut workspace = Workspace::default();
        let outputs = read_into(&mut workspace, text).unwrap().outputs;
        assert_eq!(outputs, Some(vec![parse(&mut workspace, text)]), "{text}");
    }
}

#[test]
fn a_million_levels_read_and_print() {
    let half = 500_000;
    let text = format!("{}17{}", "c & (t1 | (".repeat(half), "))".repeat(half));
    let sat = format!("p sat 3\n({}3{})", "*(1 +(2 ".repeat(half), "))".repeat(half));
    let mut workspace = Workspace::default();
    let root = parse(&mut workspace, &text);
    let printed = written(Format::Text, &workspace, &[root]);
    assert!(printed.len() < 2 * text.len());
    assert_eq!(read_into(&mut workspace, printed).unwrap().outputs, Some(vec![root]));
    assert!(written(Format::Smt2, &workspace, &[root]).len() < 2 * text.len());
    let roots: Vec<Edge> = read_into(&mut workspace, sat).unwrap().outputs.unwrap();
    assert_eq!(workspace.circuit.gate_count(&roots), 2 * half);
}
