//! `#[dispatch]`: a function becomes one clone per CPU level, and a dispatcher that picks one.
//!
//! The expansion names no path into `horner-runtime`, which the user may have renamed.

mod body;
mod emit;
mod function;
mod parameter;

use crate::error::{Error, Place, Result};
use function::Function;
use proc_macro2::TokenStream;
use quote::quote;

/// Expands the attribute. Without `detect` the CPU cannot be asked, so the item is only checked.
pub fn expand(arguments: TokenStream, item: TokenStream, detect: bool) -> TokenStream {
    match refuse_arguments(arguments).and_then(|()| Function::parse(item.clone())) {
        Ok(function) if detect => emit::dispatched(&function, &item),
        Ok(_) => item,
        // The item stays, so that its callers add no errors of their own.
        Err(error) => {
            let error = error.to_compile_error();
            quote!(#error #item)
        }
    }
}

fn refuse_arguments(arguments: TokenStream) -> Result<()> {
    if arguments.is_empty() {
        return Ok(());
    }
    let place = Place::of(&crate::tokens::trees(arguments));
    Err(Error::new(&place, "`#[dispatch]` takes no arguments")
        .help("write `#[dispatch]`: it always clones for the baseline, AVX2+FMA and AVX-512"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_detection_the_item_is_unchanged() {
        let item = quote! { fn twice(x: f64) -> f64 { x + x } };
        assert_eq!(expand(quote!(), item.clone(), false).to_string(), item.to_string());
    }

    #[test]
    fn without_detection_the_item_is_still_checked() {
        let expansion = expand(quote!(), quote! { async fn wait() {} }, false);
        assert!(expansion.to_string().contains("compile_error"));
    }

    #[test]
    fn a_function_with_any_token_missing_never_panics() {
        let item = crate::tokens::trees(quote! {
            #[inline] pub unsafe extern "C" fn f<'a, T: Fn() -> u8>(&'a self, (a, b): (T, T)) -> u8
            where T: Copy { #![allow(unused)] fn g() {} 1 }
        });
        for missing in 0..item.len() {
            let (before, after) = (&item[..missing], &item[missing + 1..]);
            assert!(!expand(quote!(), quote!(#(#before)* #(#after)*), true).is_empty());
            assert!(!expand(quote!(), quote!(#(#before)*), true).is_empty());
        }
    }
}
