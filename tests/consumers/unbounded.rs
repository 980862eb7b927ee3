//! Does not build, because nothing says that `T` is a number.

fn double<T: Clone>(x: T) -> T {
    renamed::poly! { 2x }
}

fn main() {
    double(1.0);
}
