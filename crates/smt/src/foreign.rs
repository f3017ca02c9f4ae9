//! The theories that craig does not have, so that a refusal can name them.

const ARITHMETIC: &[&str] = &[
    "Int",
    "Real",
    "+",
    "-",
    "*",
    "/",
    "<",
    "<=",
    ">",
    ">=",
    "div",
    "mod",
    "abs",
    "divisible",
    "to_real",
    "to_int",
    "is_int",
    "bv2nat",
    "nat2bv",
    "bv2int",
    "int2bv",
    "ubv_to_int",
    "sbv_to_int",
    "int_to_bv",
];

/// What a refusal says of the sort or function `name`, if it belongs to a known theory.
pub(crate) fn refusal(name: &str) -> Option<String> {
    let starts_with = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    let theory = match name {
        "Array" | "select" | "store" | "const" => "arrays",
        "fp" | "to_fp" | "RoundingMode" => "floating point",
        "String" | "RegLan" => "strings",
        _ if ARITHMETIC.contains(&name) => "arithmetic",
        _ if starts_with(&["Float", "fp."]) => "floating point",
        _ if starts_with(&["str.", "re."]) => "strings",
        _ => return None,
    };
    let advice =
        if theory == "arrays" { " (in Yosys, run memory_map before write_smt2)" } else { "" };
    Some(format!("belongs to {theory}; craig knows only Bool and bit-vectors{advice}"))
}
