//! Uses every function, field, variant and trait of the released Rust API, with its released type. It only has to compile.
//!
//! Each later release has a file of its own. Nothing in them is ever changed or removed.
#![allow(dead_code, deprecated)]

use lincomp::*;

fn backend_active() -> Result<Backend> {
    Backend::active()
}

fn backend_available() -> Vec<Backend> {
    Backend::available()
}

const _: fn(Backend) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Eq + std::fmt::Display) {}
    has_traits
};

const _: Backend = Backend::Portable;
const _: Backend = Backend::Avx2;
const _: Backend = Backend::Avx512;

fn bit_order_other(this: BitOrder) -> BitOrder {
    BitOrder::other(this)
}

const _: fn(BitOrder) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Default + Eq + std::str::FromStr + std::fmt::Display) {
    }
    has_traits
};

const _: BitOrder = BitOrder::Msb;
const _: BitOrder = BitOrder::Lsb;

fn blocks_field(this: &Blocks) -> &Field {
    Blocks::field(this)
}

fn blocks_into_sequence(this: Blocks) -> Result<Sequence> {
    Blocks::into_sequence(this)
}

const _: fn(Blocks) = {
    fn has_traits(_: impl Send + Iterator + std::fmt::Debug) {}
    has_traits
};

fn element_is_zero(this: &Element) -> bool {
    Element::is_zero(this)
}

fn element_is_integer(this: &Element) -> bool {
    Element::is_integer(this)
}

fn element_to_i128(this: &Element) -> Option<i128> {
    Element::to_i128(this)
}

fn element_to_le_bytes(this: &Element) -> (Vec<u8>, Vec<u8>) {
    Element::to_le_bytes(this)
}

fn element_from_le_bytes(numerator: &[u8], denominator: &[u8]) -> Option<Element> {
    Element::from_le_bytes(numerator, denominator)
}

const _: fn(Element) = {
    fn has_traits(
        _: impl Send
        + Sync
        + Clone
        + Default
        + Eq
        + std::hash::Hash
        + From<u8>
        + From<u16>
        + From<u32>
        + From<u64>
        + From<u128>
        + From<usize>
        + From<i8>
        + From<i16>
        + From<i32>
        + From<i64>
        + From<i128>
        + From<isize>
        + From<bool>
        + From<&'static Element>
        + std::str::FromStr
        + std::fmt::Display
        + std::fmt::Debug,
    ) {
    }
    has_traits
};

fn error_kind(this: &Error) -> ErrorKind {
    Error::kind(this)
}

const _: fn(Error) = {
    fn has_traits(_: impl Send + Sync + Clone + Eq + std::error::Error + From<std::io::Error>) {}
    has_traits
};

const _: fn(ErrorKind) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Eq) {}
    has_traits
};

const _: ErrorKind = ErrorKind::Invalid;
const _: ErrorKind = ErrorKind::Limit;
const _: ErrorKind = ErrorKind::Memory;
const _: ErrorKind = ErrorKind::Io;
const _: ErrorKind = ErrorKind::Cancelled;

fn evidence_new(field: &Field, terms: usize, complexity: usize) -> Evidence {
    Evidence::new(field, terms, complexity)
}

fn evidence_spare_terms(this: &Evidence) -> i64 {
    Evidence::spare_terms(this)
}

fn evidence_is_unique(this: &Evidence) -> bool {
    Evidence::is_unique(this)
}

fn evidence_is_confirmed(this: &Evidence) -> bool {
    Evidence::is_confirmed(this)
}

fn evidence_terms_to_confirm(this: &Evidence) -> u64 {
    Evidence::terms_to_confirm(this)
}

const _: fn(Evidence) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Eq) {}
    has_traits
};

fn field_binary() -> Field {
    Field::binary()
}

fn field_rationals() -> Field {
    Field::rationals()
}

fn field_prime(p: impl Into<Element>) -> Result<Field> {
    Field::prime(p)
}

fn field_with_modulus(size: &str, modulus: &str) -> Result<Field> {
    Field::with_modulus(size, modulus)
}

fn field_characteristic(this: &Field) -> Element {
    Field::characteristic(this)
}

fn field_degree(this: &Field) -> usize {
    Field::degree(this)
}

fn field_order(this: &Field) -> Option<Element> {
    Field::order(this)
}

fn field_is_binary(this: &Field) -> bool {
    Field::is_binary(this)
}

fn field_element(this: &Field, number: impl Into<Element>) -> Result<Element> {
    Field::element(this, number)
}

fn field_modulus(this: &Field) -> Option<Polynomial> {
    Field::modulus(this)
}

const _: fn(Field) = {
    fn has_traits(_: impl Send + Sync + Clone + std::str::FromStr + Eq + std::fmt::Display + std::fmt::Debug) {}
    has_traits
};

fn form_new(coefficients: Sequence) -> Result<Form> {
    Form::new(coefficients)
}

fn form_parse(field: &Field, text: &str) -> Result<Form> {
    Form::parse(field, text)
}

fn form_homogenize(polynomial: &Polynomial) -> Form {
    Form::homogenize(polynomial)
}

fn form_dehomogenize(this: &Form) -> Polynomial {
    Form::dehomogenize(this)
}

fn form_field(this: &Form) -> &Field {
    Form::field(this)
}

fn form_degree(this: &Form) -> usize {
    Form::degree(this)
}

fn form_coefficients(this: &Form) -> Sequence {
    Form::coefficients(this)
}

fn form_is_monic(this: &Form) -> bool {
    Form::is_monic(this)
}

fn form_is_leading(this: &Form) -> bool {
    Form::is_leading(this)
}

fn form_evaluate(this: &Form, x: impl Into<Element>, z: impl Into<Element>) -> Result<Element> {
    Form::evaluate(this, x, z)
}

fn form_to_latex(this: &Form) -> String {
    Form::to_latex(this)
}

const _: fn(Form) = {
    fn has_traits(_: impl Send + Sync + Clone + Eq + std::fmt::Display + std::fmt::Debug) {}
    has_traits
};

fn ideal_export(this: &Ideal, system: System) -> Result<String> {
    Ideal::export(this, system)
}

fn ideal_field(this: &Ideal) -> &Field {
    Ideal::field(this)
}

fn ideal_f(this: &Ideal) -> &Form {
    Ideal::f(this)
}

fn ideal_g(this: &Ideal) -> &Form {
    Ideal::g(this)
}

fn ideal_codimension(this: &Ideal) -> u128 {
    Ideal::codimension(this)
}

fn ideal_free_parameters(this: &Ideal) -> usize {
    Ideal::free_parameters(this)
}

fn ideal_minimal_forms(this: &Ideal) -> Result<impl Iterator<Item = Form> + '_> {
    Ideal::minimal_forms(this)
}

fn ideal_nonzero_at(this: &Ideal, x: impl Into<Element>, z: impl Into<Element>) -> Result<Form> {
    Ideal::nonzero_at(this, x, z)
}

fn ideal_groebner_basis(this: &Ideal) -> Result<Vec<Form>> {
    Ideal::groebner_basis(this)
}

const _: fn(Ideal) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug) {}
    has_traits
};

fn inverse_form_new(terms: Sequence) -> InverseForm {
    InverseForm::new(terms)
}

fn inverse_form_parse(field: &Field, text: &str) -> Result<InverseForm> {
    InverseForm::parse(field, text)
}

fn inverse_form_terms(this: &InverseForm) -> &Sequence {
    InverseForm::terms(this)
}

fn inverse_form_degree(this: &InverseForm) -> i64 {
    InverseForm::degree(this)
}

fn inverse_form_order(this: &InverseForm) -> Option<i64> {
    InverseForm::order(this)
}

fn inverse_form_subforms(this: &InverseForm) -> impl Iterator<Item = InverseForm> + '_ {
    InverseForm::subforms(this)
}

fn inverse_form_augmented(this: &InverseForm, term: impl Into<Element>) -> Result<InverseForm> {
    InverseForm::augmented(this, term)
}

fn inverse_form_contract(this: &InverseForm, form: &Form) -> Result<InverseForm> {
    InverseForm::contract(this, form)
}

fn inverse_form_discrepancy(this: &InverseForm, form: &Form) -> Result<Element> {
    InverseForm::discrepancy(this, form)
}

fn inverse_form_is_annihilated_by(this: &InverseForm, form: &Form) -> Result<bool> {
    InverseForm::is_annihilated_by(this, form)
}

const _: fn(InverseForm) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Eq + std::fmt::Display) {}
    has_traits
};

fn monitor_new() -> Monitor {
    Monitor::new()
}

fn monitor_watch<R>(this: &Monitor, work: impl FnOnce() -> R) -> R {
    Monitor::watch(this, work)
}

fn monitor_fraction(this: &Monitor) -> Option<f64> {
    Monitor::fraction(this)
}

fn monitor_cancel(this: &Monitor) {
    Monitor::cancel(this)
}

const _: fn(Monitor) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn polynomial_new(coefficients: Sequence) -> Polynomial {
    Polynomial::new(coefficients)
}

fn polynomial_parse(field: &Field, text: &str) -> Result<Polynomial> {
    Polynomial::parse(field, text)
}

fn polynomial_field(this: &Polynomial) -> &Field {
    Polynomial::field(this)
}

fn polynomial_coefficients(this: &Polynomial) -> &Sequence {
    Polynomial::coefficients(this)
}

fn polynomial_degree(this: &Polynomial) -> Option<usize> {
    Polynomial::degree(this)
}

fn polynomial_is_zero(this: &Polynomial) -> bool {
    Polynomial::is_zero(this)
}

fn polynomial_evaluate(this: &Polynomial, point: impl Into<Element>) -> Result<Element> {
    Polynomial::evaluate(this, point)
}

fn polynomial_add(this: &Polynomial, other: &Polynomial) -> Result<Polynomial> {
    Polynomial::add(this, other)
}

fn polynomial_sub(this: &Polynomial, other: &Polynomial) -> Result<Polynomial> {
    Polynomial::sub(this, other)
}

fn polynomial_mul(this: &Polynomial, other: &Polynomial) -> Result<Polynomial> {
    Polynomial::mul(this, other)
}

fn polynomial_div_rem(this: &Polynomial, divisor: &Polynomial) -> Result<(Polynomial, Polynomial)> {
    Polynomial::div_rem(this, divisor)
}

fn polynomial_to_hex(this: &Polynomial) -> Option<String> {
    Polynomial::to_hex(this)
}

fn polynomial_to_latex(this: &Polynomial) -> String {
    Polynomial::to_latex(this)
}

const _: fn(Polynomial) = {
    fn has_traits(_: impl Send + Sync + Clone + Eq + std::fmt::Display + std::fmt::Debug) {}
    has_traits
};

fn profile_terms(this: &Profile) -> usize {
    Profile::terms(this)
}

fn profile_complexity(this: &Profile) -> usize {
    Profile::complexity(this)
}

fn profile_jumps(this: &Profile) -> impl Iterator<Item = (usize, usize)> + '_ {
    Profile::jumps(this)
}

fn profile_jump_count(this: &Profile) -> usize {
    Profile::jump_count(this)
}

fn profile_complexities(this: &Profile) -> impl Iterator<Item = usize> + '_ {
    Profile::complexities(this)
}

fn profile_is_perfect(this: &Profile) -> bool {
    Profile::is_perfect(this)
}

fn profile_first_imperfection(this: &Profile) -> Option<usize> {
    Profile::first_imperfection(this)
}

const _: fn(Profile) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug) {}
    has_traits
};

fn recurrence_field(this: &Recurrence) -> &Field {
    Recurrence::field(this)
}

fn recurrence_complexity(this: &Recurrence) -> usize {
    Recurrence::complexity(this)
}

fn recurrence_evidence(this: &Recurrence) -> Evidence {
    Recurrence::evidence(this)
}

fn recurrence_minimal_polynomial(this: &Recurrence) -> Polynomial {
    Recurrence::minimal_polynomial(this)
}

fn recurrence_connection_polynomial(this: &Recurrence) -> Polynomial {
    Recurrence::connection_polynomial(this)
}

fn recurrence_coefficients(this: &Recurrence) -> Sequence {
    Recurrence::coefficients(this)
}

fn recurrence_state(this: &Recurrence) -> Sequence {
    Recurrence::state(this)
}

fn recurrence_numerator(this: &Recurrence) -> Polynomial {
    Recurrence::numerator(this)
}

fn recurrence_next_terms(this: &Recurrence, count: usize) -> Result<Sequence> {
    Recurrence::next_terms(this, count)
}

fn recurrence_term(this: &Recurrence, index: impl Into<Element>) -> Result<Element> {
    Recurrence::term(this, index)
}

const _: fn(Recurrence) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Eq) {}
    has_traits
};

fn sequence_new<T: Into<Element>>(field: &Field, terms: impl IntoIterator<Item = T>) -> Result<Sequence> {
    Sequence::new(field, terms)
}

fn sequence_from_bits(bits: impl IntoIterator<Item = bool>) -> Sequence {
    Sequence::from_bits(bits)
}

fn sequence_from_bytes(bytes: &[u8], order: BitOrder) -> Sequence {
    Sequence::from_bytes(bytes, order)
}

fn sequence_to_bytes(this: &Sequence, order: BitOrder) -> Option<Vec<u8>> {
    Sequence::to_bytes(this, order)
}

fn sequence_field(this: &Sequence) -> &Field {
    Sequence::field(this)
}

fn sequence_len(this: &Sequence) -> usize {
    Sequence::len(this)
}

fn sequence_is_empty(this: &Sequence) -> bool {
    Sequence::is_empty(this)
}

fn sequence_get(this: &Sequence, index: usize) -> Option<Element> {
    Sequence::get(this, index)
}

fn sequence_iter(this: &Sequence) -> impl DoubleEndedIterator<Item = Element> + ExactSizeIterator + '_ {
    Sequence::iter(this)
}

fn sequence_slice(this: &Sequence, range: std::ops::Range<usize>) -> Sequence {
    Sequence::slice(this, range)
}

fn sequence_push(this: &mut Sequence, term: impl Into<Element>) -> Result<()> {
    Sequence::push(this, term)
}

fn sequence_append(this: &mut Sequence, other: &Sequence) -> Result<()> {
    Sequence::append(this, other)
}

const _: fn(Sequence) = {
    fn has_traits(_: impl Send + Sync + Clone + Eq + std::fmt::Display + std::fmt::Debug) {}
    has_traits
};

const _: fn(Step) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Eq) {}
    has_traits
};

fn step_fields(this: Step) {
    let _: usize = this.k;
    let _: i64 = this.d;
    let _: Element = this.previous;
    let _: Element = this.discrepancy;
    let _: Element = this.q;
}

fn synthesizer_new(field: &Field) -> Synthesizer {
    Synthesizer::new(field)
}

fn synthesizer_resume(prefix: &Sequence, f: &Form, g: &Form) -> Result<Synthesizer> {
    Synthesizer::resume(prefix, f, g)
}

fn synthesizer_push(this: &mut Synthesizer, term: impl Into<Element>) -> Result<Step> {
    Synthesizer::push(this, term)
}

fn synthesizer_extend(this: &mut Synthesizer, terms: &Sequence) -> Result<()> {
    Synthesizer::extend(this, terms)
}

fn synthesizer_terms(this: &Synthesizer) -> &Sequence {
    Synthesizer::terms(this)
}

fn synthesizer_complexity(this: &Synthesizer) -> usize {
    Synthesizer::complexity(this)
}

fn synthesizer_f(this: &Synthesizer) -> Form {
    Synthesizer::f(this)
}

fn synthesizer_g(this: &Synthesizer) -> Form {
    Synthesizer::g(this)
}

const _: fn(Synthesizer) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug) {}
    has_traits
};

const _: fn(System) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Default + Eq + std::str::FromStr + std::fmt::Display) {
    }
    has_traits
};

const _: System = System::Singular;
const _: System = System::Macaulay2;
const _: System = System::Sage;
const _: System = System::Latex;

fn check_viable_call(terms: &Sequence, f: &Form, g: &Form) -> Result<()> {
    check_viable(terms, f, g)
}

fn complexity_call(terms: &Sequence) -> Result<usize> {
    complexity(terms)
}

fn dai_euclid_call(terms: &Sequence) -> Result<(Vec<Polynomial>, Polynomial)> {
    dai_euclid(terms)
}

fn find_call(terms: &Sequence) -> Result<Recurrence> {
    find(terms)
}

fn generate_perfect_call(field: &Field, len: u64, seed: u64) -> Result<Blocks> {
    generate_perfect(field, len, seed)
}

fn ideal_call(terms: &Sequence) -> Result<Ideal> {
    ideal(terms)
}

fn input_collector_finish<'a>(this: input::Collector<'a>) -> Result<input::Input> {
    input::Collector::finish(this)
}

fn input_collector_finish_words<'a>(this: input::Collector<'a>) -> Result<(Vec<u64>, input::Input)> {
    input::Collector::finish_words(this)
}

fn input_collector_new<'a>(options: &input::Options) -> Result<input::Collector<'a>> {
    input::Collector::new(options)
}

fn input_collector_of_words<'a>(options: &input::Options) -> Result<input::Collector<'a>> {
    input::Collector::of_words(options)
}

fn input_collector_is_full<'a>(this: &input::Collector<'a>) -> bool {
    input::Collector::is_full(this)
}

fn input_collector_push_integer<'a>(this: &mut input::Collector<'a>, integer: i128) -> Result<()> {
    input::Collector::push_integer(this, integer)
}

fn input_collector_push<'a>(this: &mut input::Collector<'a>, number: Element) -> Result<()> {
    input::Collector::push(this, number)
}

fn input_collector_push_bytes<'a>(this: &mut input::Collector<'a>, bytes: &[u8]) -> Result<()> {
    input::Collector::push_bytes(this, bytes)
}

fn input_collector_push_listed_bits<'a>(this: &mut input::Collector<'a>, bits: &[u8]) -> Result<()> {
    input::Collector::push_listed_bits(this, bits)
}

const _: fn(input::Decimal) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Default + Eq + std::str::FromStr + std::fmt::Display) {
    }
    has_traits
};

const _: input::Decimal = input::Decimal::Point;
const _: input::Decimal = input::Decimal::Comma;

const _: fn(input::Format) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Default + Eq + std::str::FromStr + std::fmt::Display) {
    }
    has_traits
};

const _: input::Format = input::Format::Auto;
const _: input::Format = input::Format::Bits;
const _: input::Format = input::Format::Hex;
const _: input::Format = input::Format::Bytes;
const _: input::Format = input::Format::Unpacked;
const _: input::Format = input::Format::DecimalBytes;
const _: input::Format = input::Format::List;
const _: input::Format = input::Format::Table;
const _: input::Format = input::Format::Bfile;
const _: input::Format = input::Format::Json;

const _: fn(input::Input) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + From<Sequence>) {}
    has_traits
};

fn input_input_fields(this: input::Input) {
    let _: Sequence = this.terms;
    let _: u64 = this.count;
    let _: i64 = this.first_index;
    let _: input::Format = this.format;
    let _: Option<BitOrder> = this.bit_order;
    let _: String = this.reading;
    let _: Vec<String> = this.notes;
}

const _: fn(input::Options) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn input_options_fields(this: input::Options) {
    let _: Option<Field> = this.field;
    let _: input::Format = this.format;
    let _: BitOrder = this.bit_order;
    let _: Option<input::Word> = this.word;
    let _: Option<u32> = this.bit;
    let _: Option<String> = this.column;
    let _: Option<input::Decimal> = this.decimal;
    let _: bool = this.exact;
    let _: u64 = this.skip;
    let _: Option<u64> = this.step;
    let _: Option<u64> = this.take;
    let _: Option<i64> = this.first_index;
}

fn input_word_bits(this: input::Word) -> u32 {
    input::Word::bits(this)
}

const _: fn(input::Word) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Default + Eq + std::str::FromStr + std::fmt::Display) {
    }
    has_traits
};

const _: input::Word = input::Word::U8;
const _: input::Word = input::Word::U16Le;
const _: input::Word = input::Word::U16Be;
const _: input::Word = input::Word::U32Le;
const _: input::Word = input::Word::U32Be;
const _: input::Word = input::Word::U64Le;
const _: input::Word = input::Word::U64Be;

fn input_read(source: impl std::io::Read, options: &input::Options) -> Result<input::Input> {
    input::read(source, options)
}

fn input_read_words(source: impl std::io::Read, options: &input::Options) -> Result<(Vec<u64>, input::Input)> {
    input::read_words(source, options)
}

fn input_stream(
    source: impl std::io::Read,
    options: &input::Options,
    sink: impl FnMut(Sequence) -> Result<()>,
) -> Result<input::Input> {
    input::stream(source, options, sink)
}

fn lfsr_descrambler_additive(register: &lfsr::Register) -> Result<lfsr::Descrambler> {
    lfsr::Descrambler::additive(register)
}

fn lfsr_descrambler_self_synchronising(register: &lfsr::Register) -> Result<lfsr::Descrambler> {
    lfsr::Descrambler::self_synchronising(register)
}

fn lfsr_descrambler_apply(this: &mut lfsr::Descrambler, bits: &Sequence) -> Result<Sequence> {
    lfsr::Descrambler::apply(this, bits)
}

const _: fn(lfsr::Descrambler) = {
    fn has_traits(_: impl Send + Sync + std::fmt::Debug) {}
    has_traits
};

const _: fn(lfsr::Description) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Eq) {}
    has_traits
};

fn lfsr_description_fields(this: lfsr::Description) {
    let _: Vec<(Polynomial, usize)> = this.factors;
    let _: bool = this.irreducible;
    let _: Option<bool> = this.primitive;
    let _: Option<Element> = this.period;
    let _: Vec<&'static lfsr::Standard> = this.standards;
    let _: Vec<(&'static str, String)> = this.notations;
}

fn lfsr_explanation_register(this: &lfsr::Explanation) -> Result<lfsr::Register> {
    lfsr::Explanation::register(this)
}

const _: fn(lfsr::Explanation) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {}
    has_traits
};

fn lfsr_explanation_fields(this: lfsr::Explanation) {
    let _: f64 = this.false_alarm_log2;
    let _: Polynomial = this.connection;
    let _: usize = this.interleave;
    let _: Sequence = this.state;
    let _: Option<BitOrder> = this.bit_order;
    let _: bool = this.inverted;
    let _: Vec<usize> = this.error_positions;
    let _: Vec<&'static lfsr::Standard> = this.standards;
    let _: Option<u64> = this.offset;
}

const _: fn(lfsr::Identification) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {}
    has_traits
};

fn lfsr_identification_fields(this: lfsr::Identification) {
    let _: Option<lfsr::Explanation> = this.best;
    let _: Vec<lfsr::Explanation> = this.alternatives;
    let _: f64 = this.false_alarm_log2;
}

fn lfsr_register_describe(this: &lfsr::Register) -> Result<lfsr::Description> {
    lfsr::Register::describe(this)
}

fn lfsr_register_new(connection: Polynomial, state: Option<Sequence>) -> Result<lfsr::Register> {
    lfsr::Register::new(connection, state)
}

fn lfsr_register_from_options(options: &lfsr::RegisterOptions) -> Result<lfsr::Register> {
    lfsr::Register::from_options(options)
}

fn lfsr_register_with_inversion(this: lfsr::Register, inverted: bool) -> Result<lfsr::Register> {
    lfsr::Register::with_inversion(this, inverted)
}

fn lfsr_register_field(this: &lfsr::Register) -> &Field {
    lfsr::Register::field(this)
}

fn lfsr_register_length(this: &lfsr::Register) -> usize {
    lfsr::Register::length(this)
}

fn lfsr_register_connection_polynomial(this: &lfsr::Register) -> Polynomial {
    lfsr::Register::connection_polynomial(this)
}

fn lfsr_register_minimal_polynomial(this: &lfsr::Register) -> Polynomial {
    lfsr::Register::minimal_polynomial(this)
}

fn lfsr_register_state(this: &lfsr::Register) -> Option<&Sequence> {
    lfsr::Register::state(this)
}

fn lfsr_register_is_inverted(this: &lfsr::Register) -> bool {
    lfsr::Register::is_inverted(this)
}

fn lfsr_register_standard(this: &lfsr::Register) -> Option<&'static lfsr::Standard> {
    lfsr::Register::standard(this)
}

fn lfsr_register_bit_order(this: &lfsr::Register) -> BitOrder {
    lfsr::Register::bit_order(this)
}

fn lfsr_register_generate(this: &lfsr::Register, len: u64) -> Result<Blocks> {
    lfsr::Register::generate(this, len)
}

const _: fn(lfsr::Register) = {
    fn has_traits(
        _: impl Send + Sync + Clone + std::fmt::Debug + Eq + From<&'static lfsr::Standard> + From<&'static Recurrence>,
    ) {
    }
    has_traits
};

const _: fn(lfsr::RegisterOptions) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn lfsr_register_options_fields(this: lfsr::RegisterOptions) {
    let _: Option<String> = this.standard;
    let _: Option<String> = this.connection;
    let _: Option<String> = this.minimal;
    let _: Option<String> = this.state;
    let _: Option<bool> = this.invert;
    let _: Option<Field> = this.field;
}

fn lfsr_standard_all() -> &'static [lfsr::Standard] {
    lfsr::Standard::all()
}

fn lfsr_standard_named(name: &str) -> Result<&'static lfsr::Standard> {
    lfsr::Standard::named(name)
}

const _: fn(lfsr::Standard) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Eq) {}
    has_traits
};

fn lfsr_standard_fields(this: lfsr::Standard) {
    let _: &'static str = this.name;
    let _: Polynomial = this.connection;
    let _: bool = this.self_synchronising;
    let _: bool = this.inverted;
    let _: Option<Sequence> = this.state;
    let _: BitOrder = this.bit_order;
    let _: &'static str = this.note;
}

fn lfsr_identify(bits: &Sequence, order: Option<BitOrder>) -> Result<lfsr::Identification> {
    lfsr::identify(bits, order)
}

fn massey_call(terms: &Sequence) -> Result<(usize, Polynomial)> {
    massey(terms)
}

fn parse_count_call(text: &str) -> Result<u64> {
    parse_count(text)
}

fn partial_quotients_call(terms: &Sequence) -> Result<Vec<Polynomial>> {
    partial_quotients(terms)
}

fn profile_call(terms: &Sequence) -> Result<Profile> {
    profile(terms)
}

const _: fn(report::IdealOptions) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn report_ideal_options_fields(this: report::IdealOptions) {
    let _: bool = this.trace;
    let _: bool = this.groebner;
    let _: bool = this.all;
    let _: u64 = this.limit;
    let _: u64 = this.max_size;
    let _: Option<(Element, Element)> = this.nonzero_at;
}

const _: fn(report::Prediction) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug) {}
    has_traits
};

const _: fn(usize) -> report::Prediction = report::Prediction::Next;
const _: fn(Element) -> report::Prediction = report::Prediction::At;

fn report_report_describe(register: &lfsr::Register) -> Result<report::Report> {
    report::Report::describe(register)
}

fn report_report_standards() -> report::Report {
    report::Report::standards()
}

fn report_report_find(input: input::Input, only: Option<&[&str]>) -> Result<report::Report> {
    report::Report::find(input, only)
}

fn report_report_ideal(input: input::Input, options: &report::IdealOptions) -> Result<report::Report> {
    report::Report::ideal(input, options)
}

fn report_report_identify(input: input::Input) -> Result<report::Report> {
    report::Report::identify(input)
}

fn report_report_predict(input: input::Input, wanted: &report::Prediction, force: bool) -> Result<report::Report> {
    report::Report::predict(input, wanted, force)
}

fn report_report_profile(input: input::Input, quotients: bool) -> Result<report::Report> {
    report::Report::profile(input, quotients)
}

fn report_report_nist(test: stats::NistTest, input: Option<&input::Input>) -> report::Report {
    report::Report::nist(test, input)
}

fn report_report_jumps(test: stats::JumpTest, input: &input::Input) -> report::Report {
    report::Report::jumps(test, input)
}

fn report_report_planes(test: stats::PlaneTest, input: &input::Input) -> report::Report {
    report::Report::planes(test, input)
}

fn report_report_rueppel(len: u64) -> Result<report::Report> {
    report::Report::rueppel(len)
}

fn report_report_rueppel_pair(len: usize) -> Result<report::Report> {
    report::Report::rueppel_pair(len)
}

fn report_report_values(terms: Sequence) -> report::Report {
    report::Report::values(terms)
}

fn report_report_keys(this: &report::Report) -> Vec<&'static str> {
    report::Report::keys(this)
}

fn report_report_value(this: &report::Report, key: &str) -> Result<report::Value> {
    report::Report::value(this, key)
}

fn report_report_text(this: &report::Report, full: bool) -> Result<String> {
    report::Report::text(this, full)
}

fn report_report_svg(this: &report::Report, name: &str) -> Option<Result<String>> {
    report::Report::svg(this, name)
}

fn report_report_is_positive(this: &report::Report) -> bool {
    report::Report::is_positive(this)
}

fn report_report_notes(this: &report::Report) -> &[String] {
    report::Report::notes(this)
}

const _: fn(report::Report) = {
    fn has_traits(_: impl Send + Sync + std::fmt::Debug) {}
    has_traits
};

const _: fn(report::Value) = {
    fn has_traits(
        _: impl Send
        + Sync
        + Clone
        + std::fmt::Debug
        + From<bool>
        + From<usize>
        + From<u64>
        + From<i64>
        + From<f64>
        + From<String>
        + From<&'static str>
        + From<Element>
        + From<Sequence>
        + From<Polynomial>
        + From<Form>,
    ) {
    }
    has_traits
};

const _: report::Value = report::Value::Null;
const _: fn(bool) -> report::Value = report::Value::Bool;
const _: fn(i128) -> report::Value = report::Value::Integer;
const _: fn(f64) -> report::Value = report::Value::Float;
const _: fn(String) -> report::Value = report::Value::Text;
const _: fn(Element) -> report::Value = report::Value::Element;
const _: fn(Sequence) -> report::Value = report::Value::Terms;
const _: fn(Sequence) -> report::Value = report::Value::Polynomial;
const _: fn(Form) -> report::Value = report::Value::Form;
const _: fn(Profile) -> report::Value = report::Value::Jumps;
const _: fn(Vec<report::Value>) -> report::Value = report::Value::List;
const _: fn(Vec<(&'static str, report::Value)>) -> report::Value = report::Value::Object;

const _: fn(rueppel::Check) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Eq) {}
    has_traits
};

fn rueppel_check_fields(this: rueppel::Check) {
    let _: &'static str = this.name;
    let _: &'static str = this.statement;
    let _: usize = this.up_to;
    let _: bool = this.holds;
}

fn rueppel_check(terms: &Sequence) -> Result<Vec<rueppel::Check>> {
    rueppel::check(terms)
}

fn rueppel_generate(len: u64) -> Blocks {
    rueppel::generate(len)
}

fn rueppel_pair(len: usize) -> Result<(Form, Form)> {
    rueppel::pair(len)
}

fn rueppel_sequence(len: u64) -> Result<Sequence> {
    rueppel::sequence(len)
}

const _: f64 = stats::DEFAULT_ALPHA;

const _: fn(stats::JumpTest) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {}
    has_traits
};

fn stats_jump_test_fields(this: stats::JumpTest) {
    let _: usize = this.complexity;
    let _: usize = this.jumps;
    let _: f64 = this.expected_jumps;
    let _: f64 = this.z;
    let _: f64 = this.p_value;
    let _: Option<f64> = this.size_chi_square;
    let _: Option<f64> = this.size_p_value;
    let _: bool = this.passed;
}

fn stats_nist_counts_new(block: usize, bins: [u64; 7], discarded: u64) -> Result<stats::NistCounts> {
    stats::NistCounts::new(block, bins, discarded)
}

fn stats_nist_counts_block(this: &stats::NistCounts) -> usize {
    stats::NistCounts::block(this)
}

fn stats_nist_counts_bins(this: &stats::NistCounts) -> [u64; 7] {
    stats::NistCounts::bins(this)
}

fn stats_nist_counts_discarded(this: &stats::NistCounts) -> u64 {
    stats::NistCounts::discarded(this)
}

fn stats_nist_counts_blocks(this: &stats::NistCounts) -> u64 {
    stats::NistCounts::blocks(this)
}

fn stats_nist_counts_add(this: &stats::NistCounts, other: &stats::NistCounts) -> Result<stats::NistCounts> {
    stats::NistCounts::add(this, other)
}

fn stats_nist_counts_test(this: &stats::NistCounts, options: &stats::NistOptions) -> Result<stats::NistTest> {
    stats::NistCounts::test(this, options)
}

const _: fn(stats::NistCounts) = {
    fn has_traits(_: impl Send + Sync + Copy + std::fmt::Debug + Eq) {}
    has_traits
};

const _: fn(stats::NistOptions) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn stats_nist_options_fields(this: stats::NistOptions) {
    let _: usize = this.block;
    let _: bool = this.sts;
    let _: f64 = this.alpha;
    let _: Option<u64> = this.stream_length;
    let _: Option<u64> = this.streams;
}

fn stats_nist_stream_new(options: &stats::NistOptions) -> Result<stats::NistStream> {
    stats::NistStream::new(options)
}

fn stats_nist_stream_wanted(this: &stats::NistStream) -> Option<u64> {
    stats::NistStream::wanted(this)
}

fn stats_nist_stream_push(this: &mut stats::NistStream, bits: &Sequence) -> Result<()> {
    stats::NistStream::push(this, bits)
}

fn stats_nist_stream_counts(this: &mut stats::NistStream) -> Result<stats::NistCounts> {
    stats::NistStream::counts(this)
}

fn stats_nist_stream_finish(this: stats::NistStream) -> Result<stats::NistTest> {
    stats::NistStream::finish(this)
}

const _: fn(stats::NistStream) = {
    fn has_traits(_: impl Send + std::fmt::Debug) {}
    has_traits
};

const _: fn(stats::NistTest) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {}
    has_traits
};

fn stats_nist_test_fields(this: stats::NistTest) {
    let _: stats::NistCounts = this.counts;
    let _: [f64; 7] = this.expected;
    let _: f64 = this.chi_square;
    let _: f64 = this.p_value;
    let _: Option<stats::Streams> = this.streams;
    let _: f64 = this.alpha;
    let _: bool = this.passed;
}

const _: fn(stats::Plane) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {}
    has_traits
};

fn stats_plane_fields(this: stats::Plane) {
    let _: u32 = this.bit;
    let _: usize = this.complexity;
    let _: f64 = this.log2_p;
    let _: bool = this.passed;
}

const _: fn(stats::PlaneTest) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {}
    has_traits
};

fn stats_plane_test_fields(this: stats::PlaneTest) {
    let _: usize = this.words;
    let _: Vec<stats::Plane> = this.planes;
    let _: bool = this.passed;
}

const _: fn(stats::Streams) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {}
    has_traits
};

fn stats_streams_fields(this: stats::Streams) {
    let _: Vec<f64> = this.p_values;
    let _: f64 = this.proportion;
    let _: bool = this.proportion_passed;
    let _: Option<f64> = this.uniformity_p_value;
    let _: bool = this.uniformity_passed;
}

fn stats_block_complexities(bits: &Sequence, block: usize) -> Result<Vec<usize>> {
    stats::block_complexities(bits, block)
}

fn stats_jump_test(bits: &Sequence, alpha: f64) -> Result<stats::JumpTest> {
    stats::jump_test(bits, alpha)
}

fn stats_nist_test(bits: &Sequence, options: &stats::NistOptions) -> Result<stats::NistTest> {
    stats::nist_test(bits, options)
}

fn stats_plane_test(words: &[u64], width: u32, alpha: f64) -> Result<stats::PlaneTest> {
    stats::plane_test(words, width, alpha)
}
