use horner_runtime::dispatch;

#[dispatch]
mod kernels {
    unsafe fn read(x: *const f64) -> f64 {
        unsafe { *x }
    }

    pub fn twice(x: *const f64) -> f64 {
        2.0 * read(x)
    }

    pub struct Pointer(pub *const f64);

    #[allow(unsafe_op_in_unsafe_fn)]
    impl std::ops::Neg for Pointer {
        type Output = f64;

        fn neg(self) -> f64 {
            -*self.0
        }
    }
}

fn main() {}
