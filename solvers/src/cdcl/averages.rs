//! Exponential moving averages.

/// An average over about `WINDOW` values, which is the plain mean until it has seen that many.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Average<const WINDOW: u32> {
    pub(super) value: f64,
    count: u32,
}

impl<const WINDOW: u32> Average<WINDOW> {
    pub(super) fn update(&mut self, sample: f64) {
        self.count = (self.count + 1).min(WINDOW);
        self.value += (sample - self.value) / f64::from(self.count);
    }
}
