//! What the writers write, read back by our readers and by evaluators of the test's own.

use std::collections::HashMap;

use craig_formats::{DocumentKind, Format, Output, WriteOptions, smt2_term};
use craig_logic::{Atom, Cnf, Edge, Lit, Workspace};
use fastrand::Rng;

use crate::{ATOMS, COLUMNS, parse, read_into, tables, written};

/// Formulas that share subterms, with truth tables that the circuit has no part in.
fn random_result(rng: &mut Rng) -> (Workspace, Vec<Edge>, Vec<u64>) {
    let mut workspace = Workspace::default();
    let mut pool = vec![(Edge::FALSE, 0)];
    pool.extend(ATOMS.iter().zip(COLUMNS).map(|(&name, t)| (workspace.atom(&name.into()), t)));
    let pick = |rng: &mut Rng, pool: &[(Edge, u64)]| {
        let start = if rng.bool() { pool.len() - 1 } else { 0 };
        let (edge, table) = pool[rng.usize(start..pool.len())];
        if rng.bool() { (edge, table) } else { (!edge, !table) }
    };
    for _ in 0..rng.choice([0, 2, 5, 20, 120]).unwrap() {
        let ((a, s), (b, t)) = (pick(rng, &pool), pick(rng, &pool));
        pool.push(match rng.u8(..4) {
            0 => (workspace.circuit.iff_as_written(a, b), !(s ^ t)),
            1 => (workspace.circuit.xor(a, b), s ^ t),
            _ => (workspace.circuit.and_as_written(a, b), s & t),
        });
    }
    let (roots, expected) = (0..rng.usize(1..4)).map(|_| pick(rng, &pool)).unzip();
    (workspace, roots, expected)
}

fn text_of(format: Format, workspace: &Workspace, roots: &[Edge]) -> String {
    String::from_utf8(written(format, workspace, roots)).unwrap()
}

#[test]
fn results_read_back() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..1500 {
        let (workspace, roots, expected) = random_result(&mut rng);
        for format in [Format::Text, Format::Aig, Format::Aag, Format::Cnf] {
            let bytes = written(format, &workspace, &roots);
            let shown = String::from_utf8_lossy(&bytes);
            let mut fresh = Workspace::default();
            let document = read_into(&mut fresh, &bytes).unwrap_or_else(|e| panic!("{shown}{e}"));
            assert_eq!(document.warnings, [""; 0], "{shown}");
            assert_eq!(tables(&fresh, &document.outputs.unwrap()), expected, "{shown}");
        }
    }
}

type Scope = HashMap<String, u64>;

fn smt_tokens(text: &str) -> impl Iterator<Item = String> {
    text.split('|').enumerate().flat_map(|(index, piece)| {
        let spaced = piece.replace('(', " ( ").replace(')', " ) ");
        let words = spaced.split_whitespace().map(String::from).collect();
        if index % 2 == 1 { vec![piece.to_owned()] } else { words }
    })
}

/// The table of the next term, or `None` at a closing parenthesis.
fn smt_term(tokens: &mut dyn Iterator<Item = String>, scope: &mut Scope) -> Option<u64> {
    match tokens.next().unwrap().as_str() {
        ")" => return None,
        "(" => {}
        name => return Some(scope[name]),
    }
    let head = tokens.next().unwrap();
    if head == "let" {
        let mut bound = Vec::new();
        tokens.next();
        while tokens.next().unwrap() == "(" {
            bound.push((tokens.next().unwrap(), smt_term(tokens, scope).unwrap()));
            tokens.next();
        }
        scope.extend(bound);
    }
    let operands: Vec<u64> = std::iter::from_fn(|| smt_term(tokens, scope)).collect();
    Some(match (head.as_str(), &operands[..]) {
        ("let", [body]) => *body,
        ("not", [a]) => !a,
        ("=>", [a, b]) => !a | b,
        ("=", [a, b]) => !(a ^ b),
        ("xor", [a, b]) => a ^ b,
        ("and", [_, _, ..]) => operands.iter().fold(!0, |all, a| all & a),
        ("or", [_, _, ..]) => operands.iter().fold(0, |any, a| any | a),
        other => panic!("{other:?}"),
    })
}

#[test]
fn smt2_has_the_truth_tables() {
    let mut rng = Rng::with_seed(5);
    let known = ATOMS.into_iter().zip(COLUMNS).chain([("true", !0), ("false", 0)]);
    let known: Scope = known.map(|(name, table)| (name.to_owned(), table)).collect();
    for _ in 0..1000 {
        let (workspace, roots, expected) = random_result(&mut rng);
        let term = smt2_term(&workspace, roots[0]);
        assert_eq!(smt_term(&mut smt_tokens(&term), &mut known.clone()), Some(expected[0]));
        let script = text_of(Format::Smt2, &workspace, &roots);
        let commands = script.strip_prefix("(set-logic QF_UF)\n").unwrap();
        let (mut tokens, mut scope, mut defined) =
            (smt_tokens(commands), known.clone(), Vec::new());
        scope.retain(|name, _| !ATOMS.contains(&name.as_str()));
        while let [_, command, name, _, _, _] = &tokens.by_ref().take(6).collect::<Vec<_>>()[..] {
            if command == "define-fun" {
                defined.push(smt_term(&mut tokens, &mut scope).unwrap());
                assert_eq!(scope.insert(name.clone(), defined[defined.len() - 1]), None);
            } else {
                scope.insert(name.clone(), known[name]);
            }
            tokens.next();
        }
        assert!(defined.ends_with(&expected), "{script}");
    }
}

#[test]
fn shared_terms_are_written_once() {
    let mut workspace = Workspace::default();
    let mut roots = vec![parse(&mut workspace, "a")];
    let [b, c] = ["b", "c"].map(|name| parse(&mut workspace, name));
    for level in 0..500 {
        let circuit = &mut workspace.circuit;
        let sides = [b, c].map(|atom| circuit.or_as_written(roots[level], atom));
        roots.push(circuit.and_as_written(sides[0], sides[1]));
    }
    for format in [Format::Text, Format::Smt2] {
        assert!(written(format, &workspace, &roots).len() < 500 * 120);
        assert!(written(format, &workspace, &roots[500..]).len() < 500 * 60);
    }
}

#[test]
fn each_format_has_its_documented_shape() {
    let mut workspace = Workspace::default();
    let root = parse(&mut workspace, "!(4 & !p)");
    parse(&mut workspace, "6 & unused");
    let shape = |format| text_of(format, &workspace, &[root]);
    assert_eq!(shape(Format::Text), "4 -> p\n");
    assert_eq!(shape(Format::Aag), "aag 3 2 0 1 1\n2\n4\n7\n6 2 5\ni0 4\ni1 p\n");
    assert_eq!(shape(Format::Aig), "aig 3 2 0 1 1\n7\n\x01\x03i0 4\ni1 p\n");
    assert!(shape(Format::Cnf).starts_with("c root -8\n"));
    assert!(shape(Format::Cnf).contains("c atom 7 \"p\"\n"));
    assert!(shape(Format::Cnf).ends_with("p cnf 8 3\n-8 4 0\n-8 -7 0\n8 -4 7 0\n"));
    assert!(shape(Format::Smt2).ends_with("(define-fun I () Bool (=> |4| p))\n"));
    assert!(shape(Format::Verilog).contains("assign t1 = \\4  & ~p;\n  assign I = ~t1;\n"));
    assert!(shape(Format::Dot).contains("n3 -> n1;\n  n3 -> n2 [arrowhead=odot"));
}

#[test]
fn names_stay_text_and_never_collide() {
    let mut workspace = Workspace::default();
    let names =
        ["I", "t1", "and", "and_", "a|b", "a%7Cb", "", "_", "x\"]; &lt;\\N", "wire", "\"q\""];
    let atoms = names.map(|name| workspace.atom(&Atom::from(name)));
    let root = workspace.circuit.and_all(atoms);
    let smt2 = text_of(Format::Smt2, &workspace, &[root]);
    let verilog = text_of(Format::Verilog, &workspace, &[root]);
    let distinct = |text: &str, keys: &[&str]| {
        let lines = text.lines().map(|line| line.split([' ', ';']).filter(|w| !w.is_empty()));
        let declared =
            lines.filter_map(|mut words| keys.contains(&words.next()?).then(|| words.next())?);
        let bare = declared.map(|name| name.trim_matches(['|', '\\']).to_owned());
        bare.collect::<std::collections::HashSet<_>>().len()
    };
    assert_eq!(distinct(&smt2, &["(declare-fun", "(define-fun"]), names.len() + 1);
    assert_eq!(distinct(&verilog, &["input", "output", "wire"]), 2 * names.len());
    assert!(!smt2.contains("(declare-fun and ") && verilog.contains("input \\and ;"));
    assert!(text_of(Format::Dot, &workspace, &[root]).contains(r#"label="x\"]; &amp;lt;\\N""#));
    for format in [Format::Text, Format::Aig, Format::Cnf] {
        let mut fresh = Workspace::default();
        read_into(&mut fresh, written(format, &workspace, &[root])).unwrap();
        assert!(names.iter().all(|&name| fresh.vocabulary.find(&name.into()).is_some()));
    }
}

#[test]
fn auxiliaries_go_above_the_declared_count_or_fail() {
    let mut workspace = Workspace::default();
    let outputs = [Output { name: Some("x\ny".into()), root: parse(&mut workspace, "1 & 2") }];
    let with = |declared_vars| {
        let (mut bytes, options) =
            (Vec::new(), WriteOptions { declared_vars, ..WriteOptions::default() });
        craig_formats::write_with(&mut bytes, Format::Cnf, &workspace, &outputs, &options)
            .map(|()| String::from_utf8(bytes).unwrap())
    };
    assert!(with(50).unwrap().starts_with("c root 51 \"x\\u{a}y\"\n"));
    assert!(with(i32::MAX as u32).unwrap_err().to_string().contains("too few numbers"));
}

#[test]
fn a_changed_cnf_result_is_plain_cnf_only_if_it_asserts_a_root() {
    let mut workspace = Workspace::default();
    let root = parse(&mut workspace, "1 & p");
    let text = text_of(Format::Cnf, &workspace, &[root]);
    assert_eq!(read_into(&mut workspace, &text).unwrap().kind, DocumentKind::CnfResult);
    let damaged = read_into(&mut workspace, text.replace("3 -1 -2 0", "3 -1 2 0"));
    assert!(damaged.unwrap_err().cause().contains("no unit clause asserts a root"));
    for changed in [text.clone() + "3 0\n", text.replace("p cnf 3 3\n", "p cnf 3 4\n-3 0\n")] {
        let document = read_into(&mut workspace, changed).unwrap();
        assert_eq!((document.kind, document.outputs), (DocumentKind::Cnf, None));
        assert!(document.warnings.iter().any(|warning| warning.contains("changed")));
    }
    assert!(
        read_into(&mut workspace, text.replace("version 1", "version 2"))
            .unwrap_err()
            .cause()
            .contains("only version 1")
    );
}

#[test]
fn a_cnf_result_saved_as_latin_1_keeps_its_names() {
    let mut workspace = Workspace::default();
    let root = parse(&mut workspace, "é & p");
    let bytes: Vec<u8> =
        text_of(Format::Cnf, &workspace, &[root]).chars().map(|c| c as u8).collect();
    assert_eq!(read_into(&mut workspace, bytes).unwrap().outputs, Some(vec![root]));
}

#[test]
fn clause_sets_keep_their_numbers() {
    let mut workspace = Workspace::default();
    let [a, b] = ["p", "70"].map(|name| workspace.vocabulary.intern(&name.into()));
    let clauses: [&[Lit]; 2] = [&[b.negative(), a.positive()], &[]];
    let cnf: Cnf = clauses.into_iter().collect();
    let mut bytes = Vec::new();
    craig_formats::write_cnf(&mut bytes, &cnf, &workspace.vocabulary, 0).unwrap();
    assert_eq!(bytes, b"c craig clauses, version 1\nc atom 71 \"p\"\np cnf 71 2\n-70 71 0\n0\n");
    bytes.clear();
    craig_formats::write_gcnf(&mut bytes, &[Cnf::new(), cnf]).unwrap();
    assert_eq!(bytes, b"p gcnf 2 2 2\n{2} -2 1 0\n{2} 0\n");
}

#[test]
fn extensions_name_formats() {
    assert_eq!(Format::from_extension("AIG"), Some(Format::Aig));
    assert_eq!(Format::from_extension("out/i.v"), Some(Format::Verilog));
    assert_eq!(Format::from_extension("i.aig.gz"), Some(Format::Aig));
    assert_eq!(Format::from_extension("aig.gz"), None);
}
