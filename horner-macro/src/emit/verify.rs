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
    let mut join = |operands: Vec<(&Expr, TokenStream)>| {
        for (position, (operand, op)) in operands.into_iter().enumerate() {
            postfix(operand, variable, ops);
            ops.extend((position > 0).then_some(op));
        }
    };
    match &expr.kind {
        ExprKind::Sum(terms) => join(terms.iter().map(|term| (term, quote!(Add))).collect()),
        ExprKind::Product(factors) => {
            join(
                factors
                    .iter()
                    .map(|factor| {
                        (&factor.expr, if factor.divides { quote!(Div) } else { quote!(Mul) })
                    })
                    .collect(),
            );
        }
        ExprKind::Power { base, exponent, .. } => {
            join(vec![(base, quote!(Pow)), (exponent, quote!(Pow))])
        }
        ExprKind::List(list) => {
            expr.parts().into_iter().for_each(|part| postfix(part, variable, ops));
            let count = list.written().len();
            ops.push(match list.basis {
                Basis::Chebyshev => quote!(Chebyshev(#count)),
                _ => quote!(Powers(#count)),
            });
        }
        ExprKind::Negated(inner) => {
            postfix(inner, variable, ops);
            ops.push(quote!(Neg));
        }
        ExprKind::Number(value) => {
            let exact = value.to_fraction();
            ops.push(quote!(Number(#exact)));
        }
        ExprKind::Function(..) | ExprKind::Pi | ExprKind::Extremum { .. } | ExprKind::If(_) => {
            unreachable!("only `approx!` has these")
        }
        ExprKind::Input(index) if Some(*index) == variable => ops.push(quote!(Variable)),
        ExprKind::Input(index) => {
            let value = temporary("v", *index);
            ops.push(quote!(Value(#value)));
        }
    }
}
