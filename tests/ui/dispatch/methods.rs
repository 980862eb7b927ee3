use horner_runtime::dispatch;

struct Gain(f64);

trait Meter {
    fn level(&mut self) -> f64 {
        0.0
    }
}

impl Meter for Gain {}

#[dispatch]
impl Gain {
    fn level(&self) -> f64 {
        self.0
    }

    // This means `Meter::level`, so it must not be redirected to the method above.
    fn report(&mut self) -> f64 {
        self.level()
    }
}

fn main() {}
