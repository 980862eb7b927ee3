//! The driver: it runs the stages syntax, algebra, schedule, check and emit, in that order.
//!
//! No stage runs an earlier one. A stage that compares programs asks the driver for them.

pub mod approx;

use crate::algebra::{self, Polynomial};
use crate::check::{self, Change, Proof};
use crate::emit::{self, Expansion, Programs};
use crate::error::Result;
use crate::number::Float;
use crate::schedule::{Program, schedule};
use crate::syntax::{self, Call, Expr, ExprKind, Fma, Given, Macro, Primitive};
use proc_macro2::TokenStream;
use quote::ToTokens;

const DEFAULT_TYPE: Primitive = Primitive::Float(Float::F64);

/// `krate` is the path by which the expansion reaches the runtime crate.
pub fn expand(kind: Macro, krate: &TokenStream, input: TokenStream) -> Result<TokenStream> {
    match (kind, approx::inside_explain(kind, &input)) {
        (Macro::Approx, _) => return approx::expand(krate, &syntax::parse(kind, input)?),
        (_, Some(inner)) => return approx::explain(&syntax::parse(Macro::Approx, inner)?),
        _ => {}
    }
    let call = &syntax::parse(kind, input)?;
    let mut primitive = call.options.given_type();
    if kind == Macro::Coeffs {
        return coefficients(call, primitive.unwrap_or(DEFAULT_TYPE));
    }
    if kind == Macro::Verify {
        primitive.get_or_insert(DEFAULT_TYPE);
    }
    let claim = algebra::claim(call)?;
    let claim = claim.as_ref();
    let polynomial = algebra::analyze(call)?;
    let program = &schedule(call, &polynomial)?;
    let alternatives = &|changes: &[Change]| alternative(call, &polynomial, changes).ok();
    let proof = claim.map(|claim| Proof { call, claim, alternatives });
    if kind == Macro::Explain {
        let in_scheme = |scheme| alternatives(&[Change::Scheme(scheme)]);
        return Ok(emit::explain(call, program, in_scheme, proof).into_token_stream());
    }
    syntax::check_outputs(call, program.outputs.len())?;
    let restrictions = &check::restrictions(call, program, proof, primitive)?;
    let programs = Programs::Shared(program);
    let expansion = Expansion { krate, call, programs, claim, restrictions, primitive };
    Ok(match (kind, primitive) {
        (Macro::Verify, Some(Primitive::Float(float))) => expansion.verify(float),
        _ => expansion.evaluate_with([None, None]),
    })
}

/// The program that `call` would give with other options. `polynomial` is that of `call` itself.
fn alternative(call: &Call, polynomial: &Polynomial, changes: &[Change]) -> Result<Program> {
    let (mut call, mut recentred) = (call.clone(), None);
    for change in changes {
        let place = call.formula.place.clone();
        match change {
            Change::About(centre) => {
                call.options.about = Some(Expr { kind: ExprKind::Number(centre.clone()), place });
                recentred = Some(algebra::analyze(&call)?);
            }
            Change::AlwaysFuse => call.options.fma = Fma::Always,
            &Change::Scheme(value) => call.options.scheme = Some(Given { value, place }),
        }
    }
    schedule(&call, recentred.as_ref().unwrap_or(polynomial))
}

fn coefficients(call: &Call, primitive: Primitive) -> Result<TokenStream> {
    let values = algebra::coefficients(call)?;
    match values.iter().find_map(|value| check::unfit_element(call, value, primitive)) {
        Some(error) => Err(error),
        None => Ok(emit::coefficients(&values, primitive)),
    }
}
