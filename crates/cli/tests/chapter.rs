//! `craig forget`, `define` and `decompose`, and the forms and explanations of `interpolate`.

use std::process::Command;

/// The exit status, standard output and standard error of the command, whose arguments are separated
/// by two spaces. It runs in `folder`.
fn craig_in(folder: &tempfile::TempDir, line: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_craig"));
    let output = command.current_dir(folder).args(line.split("  ")).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn with_file(content: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), content).unwrap();
    folder
}

#[track_caller]
fn assert_prints(content: &str, line: &str, expected: &str) {
    let (status, out, err) = craig_in(&with_file(content), line);
    assert_eq!((status, out.as_str()), (0, expected), "{err}");
}

#[track_caller]
fn assert_fails(content: &str, line: &str, expected: i32, cause: &str) {
    let (status, _, err) = craig_in(&with_file(content), line);
    assert!(status == expected && err.contains(cause), "{status}: {err}");
}

#[test]
fn forget_takes_atoms_ranges_and_sides() {
    assert_prints("p -> q\nq -> r", "forget  in  --drop  q", "p -> r\n");
    assert_prints("p | q & r", "forget  in  --keep  p, r  --left", "p\n");
    assert_prints("p & (q | !q)", "forget  in  --inessential", "p\n");
    assert_prints("1 & 2 & 3", "forget  in  --drop  2-2000000000", "1\n");
    assert_prints("p & q", "forget  in  --keep=", "true\n");
    assert_fails("p", "forget  in  --drop  z", 2, "no atom `z`");
    assert_fails("p", "forget  in", 2, "--keep");
    assert_fails("p", "forget  in  --drop  5-3", 2, "empty");
    let line = "forget  in  --drop  p  --method  dnf  --size-limit  5";
    assert_fails("(p | q) & (r | s) & (t | u)", line, 30, "expand may do better");
}

#[test]
fn resolution_turns_dimacs_into_dimacs() {
    let (cnf, line) =
        ("p cnf 9 2\n-7 2 0\n-2 9 0\n", "forget  in  --drop  2  --method  resolution");
    assert_prints(cnf, line, "p cnf 9 1\n-7 9 0\n");
    assert_prints(cnf, &format!("{line}  --format  text"), "7 -> 9\n");
    let folder = with_file(cnf);
    assert_eq!(craig_in(&folder, "forget  in  --drop  2  -o  out.cnf").0, 0);
    let written = std::fs::read_to_string(folder.path().join("out.cnf")).unwrap();
    assert_eq!(written, "p cnf 9 1\n-7 9 0\n");
}

#[test]
fn define_gives_a_definition_or_two_models() {
    assert_prints("p <-> q\nr", "define  in  --atom  p  --using  q  --check", "q\n");
    assert_prints("\"a[0]\" ^ q", "define  in  --atom  a[0]", "!q\n");
    assert_prints("p | q <-> r", "define  in  --atom  p | q", "r\n");
    let (status, out, _) = craig_in(&with_file("p -> q"), "define  in  --atom  p  --using  q");
    assert_eq!((status, out.as_str()), (10, "s SATISFIABLE\nv p q\nv !p q\n"));
    assert_fails("p", "define  in  --atom  p  --using  p", 2, "itself");
    assert_fails("p", "define  in  --atom  p &", 1, "<atom>");
}

#[test]
fn define_all_follows_the_quantifiers() {
    let qdimacs = |prefix: &str| format!("p cnf 2 2\n{prefix}\n1 2 0\n-1 -2 0\n");
    assert_prints(&qdimacs("a 2 0\ne 1 0"), "define  in  --all  --check", "% 1\n!2\n");
    assert_prints(&qdimacs("e 1 0\na 2 0"), "define  in  --all  --check", "% no formulas\n");
    let (_, aiger, _) = craig_in(&with_file(&qdimacs("")), "define  in  --all  --format  aag");
    assert!(aiger.contains("i0 1\no0 2\n"), "{aiger}");
}

#[test]
fn decompose_names_each_axiom_by_its_block() {
    let blocks = "% \"p,q\"\np | q;\n% r\nr\n";
    assert_prints("(p | q | r) & (p | q <-> r)", "decompose  in", blocks);
    assert_prints("false", "decompose  in", "% \"\"\nfalse\n");
}

#[test]
fn the_general_and_parallel_forms_pass_the_check() {
    for (parts, form, expected) in [
        ("(p | q) & a; p | b; q | c", "--premises  1", "p | q;\np;\nq\n"),
        ("p & a; q & b; p & q | c", "--parallel", "p;\nq\n"),
        ("p & a; p | b", "--entails  --symmetric", "p;\np\n"),
    ] {
        let folder = with_file(parts);
        assert_eq!(craig_in(&folder, &format!("interpolate  in  {form}  --check  -o  out")).0, 0);
        assert_eq!(std::fs::read_to_string(folder.path().join("out")).unwrap(), expected);
        let check = format!("check  in  {form}  --lyndon  --interpolant  out");
        assert_eq!(craig_in(&folder, &check).1, "valid\n");
    }
    assert_fails("p; q", "interpolate  in  --premises  1", 10, "entailment fails");
    assert_fails("p; q", "interpolate  in  --premises  3", 2, "3 premises");
}

#[test]
fn explanations_are_text_or_dot() {
    let tableau = "\
Closed tableau, with separators in brackets.

L(p & q)
L(p)
L(q)
R(!p | !q)
split R(!p | !q)  [p & q]
├─ R(!p)
│  closed by L(p), R(!p)  [p]
└─ R(!q)
   closed by L(q), R(!q)  [q]

Interpolant: p & q
";
    assert_prints("p & q; !p | !q", "interpolate  in  --explain  --system  tableau", tableau);
    let (_, dot, _) =
        craig_in(&with_file("p & q; !p | !q"), "interpolate  in  --explain  --format  dot");
    assert!(dot.starts_with("digraph") && dot.contains("[p &amp; q]"), "{dot}");
    assert_fails("p; q", "interpolate  in  --explain", 10, "common model");
    assert_fails("p; !p", "interpolate  in  --explain  --format  aag", 2, "text or DOT");
    assert_fails("p; !p", "interpolate  in  --explain  --system  cubes", 2, "no proof");
    assert_fails("p; q; !p", "interpolate  in  --explain", 2, "single");
}
