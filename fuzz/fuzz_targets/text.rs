//! Formula text.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (mut workspace, options) = (craig_logic::Workspace::default(), craig_fuzz::options(false));
    if let Ok(document) = craig_formats::parse_formula(data, "f", &mut workspace, &options) {
        craig_fuzz::round_trip(&workspace, &document.outputs.unwrap_or_default());
    }
});
