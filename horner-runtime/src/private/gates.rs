//! Macros that refuse what the cargo features or the target do not allow. A procedural macro can see
//! neither.

#[cfg(feature = "oracle")]
#[doc(hidden)]
#[macro_export]
macro_rules! __horner_with_oracle {
    ($($report:tt)*) => {
        $($report)*
    };
}

#[cfg(not(feature = "oracle"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __horner_with_oracle {
    ($($report:tt)*) => {
        ::core::compile_error!(
            "`verify!` needs the oracle\nhelp: turn on horner-runtime's feature `oracle`"
        )
    };
}

#[cfg(not(x87))]
#[doc(hidden)]
#[macro_export]
macro_rules! __horner_refuse_x87 {
    ($what:literal) => {};
}

#[cfg(x87)]
#[doc(hidden)]
#[macro_export]
macro_rules! __horner_refuse_x87 {
    ($what:literal) => {
        ::core::compile_error!(::core::concat!(
            $what,
            " needs each step to be rounded once, and x87 floats keep extra bits between steps\n",
            "help: build for a target with SSE2, such as i686-unknown-linux-gnu"
        ));
    };
}
