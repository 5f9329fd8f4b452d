//! The additive Weibull with c = a and d = 1/b: Dijoux (2008), 5.13.

use super::additive_weibull::{self, AdditiveWeibull};
use super::{About, Parameter, Real, wear_shape};

pub const ABOUT: About = About {
    name: "reduced-additive-weibull",
    title: "Reduced additive Weibull bathtub",
    formula: "ab(at)^(b−1) + (a/b)(at)^(1/b−1)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| vec![Parameter::positive("a", "pace of ageing", 1.0 / scales.age(), &[1.0, 0.3]), wear_shape("b")],
    example: &[0.0025, 2.5],
};

pub fn bind<R: Real>(values: &[R]) -> Option<AdditiveWeibull<R>> {
    additive_weibull::bind(&[values[0], values[1], values[0], values[1].recip()])
}
