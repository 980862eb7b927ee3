//! The public macros. Each passes `$crate` to the procedural macro, so that this crate can be renamed
//! or re-exported.

/// Evaluates a polynomial, or a ratio of two, by an unrolled chain of multiply-adds.
///
/// ```
/// use horner_runtime::poly;
///
/// let x = 2.0_f64;
/// assert_eq!(poly!(3x^4 + 6x^2 + x + 12), 86.0);           // names come from scope
/// assert_eq!(poly!(3t^2 - 2t^3, t = x / 4.0), 0.5);        // bindings follow commas
/// assert_eq!(poly!(x^3/4 - x; scheme = estrin), 0.0);      // options follow a semicolon
/// assert_eq!(poly!("y = 2.5E-01x³ − 3x + 5"), 1.0);        // pasted text goes in a string
///
/// let c = [1.0, 5.0];
/// assert_eq!(poly!(c[1]*x^2 + {c[0] + 1.0}), 22.0);        // Rust values as coefficients
/// assert_eq!(poly!(ascending(c, x)), 11.0);                // or a whole list of them
///
/// let mut xs = [1.0, 2.0, 3.0];
/// poly!(x^2 + 1, x in &mut xs);                            // a whole slice, in place
/// assert_eq!(xs, [2.0, 5.0, 10.0]);
/// ```
///
/// # Meaning
///
/// - `^` is a power, and juxtaposition multiplies. A name is never split: `xy` is one name.
/// - Numbers are exact. Like terms merge, and each coefficient is rounded once, to the argument's
///   type. One that the type cannot hold is a compile error; in generic code, a panic.
/// - What you factored or centred stays so: `(x - 1)^7` is not multiplied out.
/// - `ascending(LIST, x)`, `descending(LIST, x)` and `chebyshev(LIST, x)` take their coefficients
///   from a [list](crate::manual::lists): one written in brackets, or an array, slice or `Vec`.
/// - Each binding and Rust value is evaluated once, in written order. All have one type, which
///   implements [`Scalar`](crate::Scalar) or `num_traits::Float`, or are references to it. For any
///   other type, or for several, use [`numbers`](crate::manual::types#any-type-with-operators).
/// - `x in xs` runs the call over a [slice](crate::manual::slices), with the CPU's FMA and widest
///   vectors. Slices are evaluated after the other values.
/// - An integer result is exact if it fits its type, even where a step does not. Otherwise it
///   panics in debug and wraps in release.
///
/// # Options
///
/// | Option | Values | Default |
/// |---|---|---|
/// | `fma` | `auto` fuses where the code is compiled for FMA, as under `#[dispatch]`. `always` and `never` give the same bits on every target | `auto` |
/// | `scheme` | `horner` for throughput; `estrin` for throughput past degree 16 in a loop of your own; `latency` for the shortest dependency chain; `compensated` for twice the precision | `horner` |
/// | `into` | a slice for the results of `x in xs`; for `derivs!` and `taylor!`, one for each order in brackets | they replace the points |
/// | `var` | the variable, for the options that need one | the only lower-case name |
/// | `about` | a number `c`: rewrite exactly in powers of `x - c`. `about = 0` multiplies out | as written |
/// | `type` | a primitive type. The call then also works in `const` and `const fn` | inferred |
/// | `numbers` | `f32`, `f64` or a function that makes a number. The steps are then the values' own operators | none |
/// | `over` | a range `a..=b`. An argument outside it panics in debug | none |
/// | `max_error` | the build fails unless the absolute error over that range is proved to be no more | none |
/// | `max_rel_error`, `max_ulp` | the same for the relative error, and for the error in units of the last place | none |
/// | `overflow` | `guard` keeps a ratio finite at huge arguments | unguarded |
///
/// ```
/// # use horner_runtime::poly;
/// const fn ease(x: f32) -> f32 {
///     poly!(6x^5 - 15x^4 + 10x^3; type = f32, over = 0.0..=1.0, max_error = 2e-6)
/// }
/// const HALFWAY: f32 = ease(0.5);
/// assert_eq!(HALFWAY, 0.5);
/// ```
#[macro_export]
macro_rules! poly {
    ($($input:tt)*) => {
        $crate::__private::expand!(poly $crate $($input)*)
    };
}

/// The value and its derivatives, `[p, p', p'', ...]`, by the extended Horner triangle.
///
/// It takes what [`poly!`] takes, and `order`, the highest derivative, which defaults to the
/// degree. `scheme = triangle` is the default; any other gives each order its own chain.
///
/// ```
/// use horner_runtime::derivs;
///
/// let x = 2.0;
/// assert_eq!(derivs!(x^5 + 2x^4 - 3x^3 + 8x^2 - 7x + 11; order = 2), [69.0, 133.0, 236.0]);
///
/// let a = 3.0;
/// assert_eq!(derivs!(a*x^2 + x; var = x), [14.0, 13.0, 6.0]);
/// ```
#[macro_export]
macro_rules! derivs {
    ($($input:tt)*) => {
        $crate::__private::expand!(derivs $crate $($input)*)
    };
}

/// The Taylor coefficients at the argument, `[p, p'/1!, p''/2!, ...]`.
///
/// It takes what [`derivs!`] takes.
///
/// ```
/// let x = 2;
/// assert_eq!(horner_runtime::taylor!(x^3 - 7x + 6), [0, 5, 6, 1]);
/// ```
#[macro_export]
macro_rules! taylor {
    ($($input:tt)*) => {
        $crate::__private::expand!(taylor $crate $($input)*)
    };
}

/// Multiplies a polynomial out, and gives its coefficients as a const array, lowest power first.
///
/// `about = c` gives them in powers of `x - c`. They are `f64` unless `type` says otherwise. The
/// variable need not be in scope.
///
/// ```
/// use horner_runtime::coeffs;
///
/// const AT_2: [f64; 4] = coeffs!(x^3 - 7x + 6; about = 2);
/// assert_eq!(AT_2, [0.0, 5.0, 6.0, 1.0]);
/// assert_eq!(coeffs!((x - 1)(x - 2); type = i32), [2, -3, 1]);
/// ```
#[macro_export]
macro_rules! coeffs {
    ($($input:tt)*) => {
        $crate::__private::expand!(coeffs $crate $($input)*)
    };
}

/// The steps that [`poly!`] would emit, and each scheme's count and depth, as a `&'static str`.
///
/// With `over`, it also gives each scheme's proved error bound. Nothing is evaluated, so the names
/// need not be in scope.
///
/// ```
/// const TEXT: &str = horner_runtime::explain!(7x^2 + 5x + 3; over = -1.0..=1.0);
/// assert!(TEXT.starts_with("t1 = 7 * x + 5\nt2 = t1 * x + 3\nresult: t2\n"));
/// ```
#[macro_export]
macro_rules! explain {
    ($($input:tt)*) => {
        $crate::__private::expand!(explain $crate $($input)*)
    };
}

/// Samples what [`poly!`] would emit across `over`, and compares it with exact arithmetic.
///
/// It gives an `oracle::Report`, and needs the `oracle` feature. The type is `f64` unless `type`
/// says `f32`. The variable need not be in scope.
///
/// ```
/// # #[cfg(feature = "oracle")] {
/// let report = horner_runtime::verify!(3x^4 + 6x^2 + x + 12; over = 0.0..=2.0);
/// assert!(report.max_ulp < 4.0, "{report}");
/// # }
/// ```
#[macro_export]
macro_rules! verify {
    ($($input:tt)*) => {
        $crate::__private::expand!(verify $crate $($input)*)
    };
}

/// Evaluates a function of one variable by the cheapest code that the compiler can prove to be
/// within a tolerance of it, on a range or on every float. It needs the cargo feature `approx`.
///
/// ```
/// # #[cfg(feature = "approx")] {
/// use horner_runtime::approx;
///
/// let mut xs = [0.5_f32, 1e30];
/// approx!(tanh(x), x in &mut xs; max_error = 2e-5, within = -1..=1);
/// assert!((xs[0] - 0.5_f32.tanh()).abs() <= 2e-5 && xs[1] == 1.0);
/// # }
/// ```
///
/// The formula takes numbers, `pi`, `e`, `+ - * /`, any power, the elementary functions, `erf`,
/// `erfc`, `abs`, `min`, `max` and `if`, as on paper or in Rust's spelling. The argument is an `f32`,
/// an `f64` or a `wide` vector. [The manual](crate::manual::approx) has the rules.
///
/// | Option | Meaning |
/// |---|---|
/// | `over = a..=b` | The range. An end may be open, and by default both are. Outside it the result means nothing, and a debug build panics. |
/// | `within = a..=b` | A range that holds every result but NaN. |
/// | `max_error`, `max_rel_error`, `max_ulp` | The tolerance, for approximation and rounding together. All that are given hold. |
/// | `exact_at = a`, `exact_at = [a, b]` | Up to four arguments that give the correctly rounded value. |
/// | `scheme = latency` | The shortest chain of steps for the fitted polynomial. |
/// | `var`, `fma`, `type`, `into` | As for [`poly!`]. |
///
/// `explain!(approx!(...))` shows what was chosen.
#[macro_export]
macro_rules! approx {
    ($($input:tt)*) => {
        $crate::__private::expand!(approx $crate $($input)*)
    };
}
