//! The procedural macros behind `horner-runtime`. Depend on that crate, which documents them.
//!
//! Only this file sees `proc_macro`, so every stage can be tested as ordinary code.

mod algebra;
mod check;
mod dispatch;
mod emit;
mod error;
mod expand;
#[cfg(feature = "approx")]
mod fit;
mod limits;
mod number;
mod schedule;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;

use proc_macro::TokenStream;
use syntax::Macro;

/// Takes a macro's name, the runtime crate's `$crate`, and the user's input.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let kind = match tokens.next().map(|name| name.to_string()).as_deref() {
        Some("derivs") => Macro::Derivs,
        Some("taylor") => Macro::Taylor,
        Some("coeffs") => Macro::Coeffs,
        Some("explain") => Macro::Explain,
        Some("approx") => Macro::Approx,
        Some("verify") => Macro::Verify,
        _ => Macro::Poly,
    };
    let krate = tokens.next().into_iter().collect::<TokenStream>().into();
    let expanded = expand::expand(kind, &krate, tokens.collect::<TokenStream>().into());
    expanded.unwrap_or_else(|error| error.to_compile_error()).into()
}

/// Compiles a function once for each CPU level, and calls the best clone that the CPU can run.
///
/// The levels are the build's own, AVX2 with FMA, and AVX-512. Loops in a clone are vectorised for
/// its level, and the polynomial macros in it fuse. The choice is one cached check a call, so put
/// the attribute on the function that holds the loop.
///
/// ```
/// use horner_runtime::{dispatch, poly};
///
/// #[dispatch]
/// fn ease(pixels: &mut [f32]) {
///     for x in pixels {
///         *x = poly!(6x^5 - 15x^4 + 10x^3, x = *x);
///     }
/// }
///
/// let mut pixels = [0.25, 0.5];
/// ease(&mut pixels);
/// assert_eq!(pixels, [0.103515625, 0.5]);
/// ```
///
/// On an inline module or an `impl`, trait impls included, it clones every function inside. A helper
/// there is inlined, fused and vectorised in the loops that call it.
///
/// An `async fn`, a `const fn` and a function that returns `impl Trait` cannot be cloned. Off
/// x86-64, or where the build already has the features, the attribute changes nothing.
#[proc_macro_attribute]
pub fn dispatch(arguments: TokenStream, item: TokenStream) -> TokenStream {
    dispatch::expand(arguments.into(), item.into(), true).into()
}

/// `#[dispatch]` without the `std` feature: the CPU cannot be asked, so the function stays as it is.
#[proc_macro_attribute]
pub fn dispatch_without_std(arguments: TokenStream, item: TokenStream) -> TokenStream {
    dispatch::expand(arguments.into(), item.into(), false).into()
}
