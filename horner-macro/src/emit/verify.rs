//! `verify!`. The oracle gets the formula as written, so that it checks the algebra too.

use super::numbers::{primitive_type, typed_decimal};
use super::{Expansion, own_numbers, temporary};
use crate::check::ends;
use crate::number::Float;
use crate::syntax::{Basis, Expr, ExprKind, Primitive, Range};
use proc_macro2::TokenStream;
use quote::quote;

impl Expansion<'_> {
    pub fn verify(&self, float: Float) -> TokenStream {
        let (krate, call) = (self.krate, self.call);
        let ty = primitive_type(Primitive::Float(float));
        let others =
            call.inputs.iter().enumerate().filter(|&(index, _)| Some(index) != call.variable);
        let others: TokenStream = others.map(|(index, input)| self.bind(index, input)).collect();
        let over = match (call.options.over.as_ref().map(|over| &over.value), self.claim) {
            (Some(Range::Rust(range)), _) => range.clone(),
            (_, claim) => {
                let [low, high] = claim
                    .map_or([0.0; 2], |claim| ends(&claim.over, float))
                    .map(|end| typed_decimal(end, float));
                let range = own_numbers(quote!(::core::ops::RangeInclusive::new(#low, #high)));
                quote!({ #range })
            }
        };
        let argument = temporary("v", call.variable.unwrap_or(call.inputs.len()));
        let mut formula = Vec::new();
        postfix(&call.formula, call.variable, &mut formula);
        let body = self.body();
        quote!(#krate::__private::with_oracle!({
            #others
            #krate::__private::verify::<#ty>(&[#(#krate::__private::Op::#formula),*], #over, |#argument: #ty| { #body })
        }))
    }
}

/// Appends the formula in postfix order, as the runtime's `Op`s.
fn postfix(expr: &Expr, variable: Option<usize>, ops: &mut Vec<TokenStream>) {
    for (at, part) in expr.parts().into_iter().enumerate() {
        postfix(part, variable, ops);
        // In a sum or a product, each part after the first is joined to those before it.
        match &expr.kind {
            ExprKind::Sum(_) if at > 0 => ops.push(quote!(Add)),
            ExprKind::Product(factors) if factors[at].divides => ops.push(quote!(Div)),
            ExprKind::Product(_) if at > 0 => ops.push(quote!(Mul)),
            _ => {}
        }
    }
    let last = match &expr.kind {
        ExprKind::Sum(_) | ExprKind::Product(_) => return,
        ExprKind::Negated(_) => quote!(Neg),
        ExprKind::Power { exponent, .. } => {
            postfix(exponent, variable, ops);
            quote!(Pow)
        }
        ExprKind::List(list) => match (list.basis, list.written().len()) {
            (Basis::Chebyshev, count) => quote!(Chebyshev(#count)),
            (_, count) => quote!(Powers(#count)),
        },
        ExprKind::Number(value) => {
            let exact = value.to_fraction();
            quote!(Number(#exact))
        }
        ExprKind::Input(index) if Some(*index) == variable => quote!(Variable),
        ExprKind::Input(index) => {
            let value = temporary("v", *index);
            quote!(Value(#value))
        }
        ExprKind::Function(..) | ExprKind::Pi | ExprKind::Extremum { .. } | ExprKind::If(_) => {
            unreachable!("only `approx!` has these")
        }
    };
    ops.push(last);
}
