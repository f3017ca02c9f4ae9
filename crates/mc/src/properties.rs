//! The safety properties of a model, and the errors for those that it lacks.

use craig::{Error, Formula, Result, TransitionSystem};

/// The properties of `system`, which must be valid and not have liveness properties alone.
pub(crate) fn safety_properties(system: &TransitionSystem) -> Result<&[Formula]> {
    if system.justice_count > 0 && system.bad.is_empty() {
        let cause = "the model has only justice (liveness) properties, and only safety is checked";
        return Err(Error::Unsupported(cause.into()));
    }
    system.validate()?;
    Ok(system.properties())
}

/// Fails if `system` has a property that no check decides.
pub(crate) fn require_only_safety(system: &TransitionSystem) -> Result<()> {
    if system.justice_count > 0 {
        let cause =
            "the model's justice (liveness) properties are undecided, as only safety is checked";
        return Err(Error::Unsupported(cause.into()));
    }
    Ok(())
}

/// The properties with these `numbers`.
pub(crate) fn chosen(system: &TransitionSystem, numbers: &[usize]) -> Result<Vec<Formula>> {
    let properties = safety_properties(system)?;
    let property = |&number: &usize| {
        properties.get(number).cloned().ok_or_else(|| {
            let count = properties.len();
            let cause = format!("there is no safety property {number}; the model has {count}");
            Error::InvalidArgument(cause)
        })
    };
    numbers.iter().map(property).collect()
}
