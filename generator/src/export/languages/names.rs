//! Which names a function may have.

use crate::error::Error;
use crate::export::choices::Language;

/// Fortran allows 63 characters, and the longest ending that is added has 10.
const MAX_LEN: usize = 53;

/// Those of C and of C++, and what the included headers declare.
const C: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t \
    class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype \
    default defined delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline \
    int long main mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register \
    reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast std struct switch \
    template this thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned using virtual \
    void volatile wchar_t while xor xor_eq linux unix NAN INFINITY NULL GPSF_QUALIFIER memcpy memmove memset memcmp \
    strlen index isnan isinf isfinite signbit";
/// Each of these also with `f` or `l` at its end.
const C_MATH: &str = "abs acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs \
    fdim floor fma fmax fmin fmod frexp gamma hypot j0 j1 jn ldexp lgamma log log10 log1p log2 logb modf nan pow \
    remainder rint round scalbn sin sinh sqrt tan tanh tgamma trunc y0 y1 yn";

const RUST: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct super trait \
    true try type typeof unsafe unsized use virtual where while yield _";

/// Its keywords, the intrinsics that the file calls, and the commonest others.
const FORTRAN: &str = "abstract allocatable allocate associate asynchronous backspace bind block call case character class \
    close codimension common complex concurrent contains contiguous continue critical cycle data deallocate default \
    deferred dimension do double elemental else elseif elsewhere end enddo endfile endif entry enum enumerator equivalence \
    error exit extends external final flush forall format function generic go goto if implicit import impure in include \
    inout inquire integer intent interface intrinsic lock logical module namelist none nopass nullify only open operator \
    optional out parameter pass pause pointer precision print private procedure program protected public pure read real \
    recursive result return rewind save select sequence stop submodule subroutine sync target then type unlock use value \
    volatile wait where while write abs huge int32 int64 iso_fortran_env merge real32 real64 shiftr sign transfer \
    cos erf exp gamma index int kind log max min mod scale shape sin size spread sqrt sum tan";

impl Language {
    /// Fails unless `name` is an identifier that this language leaves free.
    pub fn check_name(self, name: &str) -> Result<(), Error> {
        let is_among = |words: &str, name: &str| words.split(' ').any(|word| word == name);
        let is_identifier = name
            .starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
        let (language, is_taken) = match self {
            Self::C => {
                let is_math = is_among(C_MATH, name)
                    || is_among(C_MATH, name.strip_suffix(['f', 'l']).unwrap_or(name));
                let is_reserved =
                    name.starts_with('_') || name.contains("__") || name.ends_with("_t");
                ("C or C++", is_among(C, name) || is_math || is_reserved)
            }
            Self::Rust => ("Rust", is_among(RUST, name)),
            Self::Fortran => {
                ("Fortran", is_among(FORTRAN, &name.to_lowercase()) || name.starts_with('_'))
            }
            Self::Json => ("JSON", false),
        };
        let fault = if !is_identifier {
            "is no identifier: use ASCII letters, digits and _, and start with a letter".into()
        } else if name.len() > MAX_LEN {
            format!("is longer than {MAX_LEN} characters")
        } else if is_taken {
            format!("is a keyword or a reserved name in {language}; choose another")
        } else {
            return Ok(());
        };
        Err(Error::Invalid(format!("the name {name:?} {fault}")))
    }
}
