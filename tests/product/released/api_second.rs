//! What the second release added to the Rust API, with its released types. It only has to compile, and is never changed.

// Each bound was released, whether or not another implies it.
#![allow(clippy::implied_bounds_in_impls)]
#![allow(dead_code, deprecated)]

use lincomp::*;

const _: Backend = Backend::Neon;

const _: fn(Doubt) = {
    fn has_traits(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::fmt::Display) {}
    has_traits
};

const _: Doubt = Doubt::ConstantTail;
const _: Doubt = Doubt::Fractional;
const _: Doubt = Doubt::FewTerms;
const _: Doubt = Doubt::Corrected;
const _: Doubt = Doubt::Singular;

fn error_cause(this: &Error) -> &Message {
    Error::cause(this)
}

fn error_place(this: &Error) -> Option<Place> {
    Error::place(this)
}

fn error_remedy(this: &Error) -> Option<&Message> {
    Error::remedy(this)
}

fn error_worded(this: &Error, word: impl Fn(Setting<'_>) -> String) -> String {
    Error::worded(this, word)
}

fn field_from_settings(field: Option<&str>, modulus: Option<&str>) -> Result<Option<Field>> {
    Field::from_settings(field, modulus)
}

fn joint_recurrence_complexity(this: &JointRecurrence) -> usize {
    JointRecurrence::complexity(this)
}

fn joint_recurrence_evidence(this: &JointRecurrence) -> Evidence {
    JointRecurrence::evidence(this)
}

fn joint_recurrence_doubts(this: &JointRecurrence) -> Vec<Doubt> {
    JointRecurrence::doubts(this)
}

fn joint_recurrence_coefficients(this: &JointRecurrence) -> Sequence {
    JointRecurrence::coefficients(this)
}

fn joint_recurrence_next_terms(this: &JointRecurrence, count: usize) -> Result<Vec<Sequence>> {
    JointRecurrence::next_terms(this, count)
}

fn joint_recurrence_terms_from(
    this: &JointRecurrence,
    index: impl Into<Element>,
    count: usize,
) -> Result<Vec<Sequence>> {
    JointRecurrence::terms_from(this, index, count)
}

const _: fn(JointRecurrence) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq) {}
    has_traits
};

fn message_worded(this: &Message, word: impl Fn(Setting<'_>) -> String) -> String {
    Message::worded(this, word)
}

const _: fn(Message) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display) {}
    has_traits
};

fn modular_recurrence_modulus(this: &ModularRecurrence) -> &Modulus {
    ModularRecurrence::modulus(this)
}

fn modular_recurrence_complexity(this: &ModularRecurrence) -> usize {
    ModularRecurrence::complexity(this)
}

fn modular_recurrence_evidence(this: &ModularRecurrence) -> Evidence {
    ModularRecurrence::evidence(this)
}

fn modular_recurrence_doubts(this: &ModularRecurrence) -> Vec<Doubt> {
    ModularRecurrence::doubts(this)
}

fn modular_recurrence_coefficients(this: &ModularRecurrence) -> Sequence {
    ModularRecurrence::coefficients(this)
}

fn modular_recurrence_next_terms(this: &ModularRecurrence, count: usize) -> Result<Sequence> {
    ModularRecurrence::next_terms(this, count)
}

fn modular_recurrence_terms_from(
    this: &ModularRecurrence,
    index: impl Into<Element>,
    count: usize,
) -> Result<Sequence> {
    ModularRecurrence::terms_from(this, index, count)
}

const _: fn(ModularRecurrence) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq) {}
    has_traits
};

fn modulus_new(m: impl Into<Element>) -> Result<Modulus> {
    Modulus::new(m)
}

fn modulus_value(this: &Modulus) -> Element {
    Modulus::value(this)
}

const _: fn(Modulus) = {
    fn has_traits(
        _: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + std::str::FromStr + std::fmt::Display,
    ) {
    }
    has_traits
};

fn monitor_calling(progress: fn(f64)) -> Monitor {
    Monitor::calling(progress)
}

const _: fn(Place) = {
    fn has_traits(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {}
    has_traits
};

fn place_fields(this: Place) {
    let _: u64 = this.line;
    let _: u64 = this.column;
    let _: bool = this.is_cell;
}

fn recurrence_doubts(this: &Recurrence) -> Vec<Doubt> {
    Recurrence::doubts(this)
}

fn recurrence_terms_from(this: &Recurrence, index: impl Into<Element>, count: usize) -> Result<Sequence> {
    Recurrence::terms_from(this, index, count)
}

const _: fn(Setting<'static>) = {
    fn has_traits(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::fmt::Display) {}
    has_traits
};

fn setting_fields(this: Setting) {
    let _: &str = this.name;
    let _: Option<&str> = this.value;
}

fn allow_allocator_tuning() {
    lincomp::allow_allocator_tuning()
}

fn find_modulo(terms: &Sequence, modulus: &Modulus) -> Result<ModularRecurrence> {
    lincomp::find_modulo(terms, modulus)
}

fn find_together(sequences: &[Sequence]) -> Result<JointRecurrence> {
    lincomp::find_together(sequences)
}

fn input_collector_push_float(this: &mut input::Collector, value: f64) -> Result<()> {
    input::Collector::push_float(this, value)
}

fn input_collector_push_array(this: &mut input::Collector, bytes: &[u8], word: input::Word) -> Result<()> {
    input::Collector::push_array(this, bytes, word)
}

fn input_collector_of_bits(options: &input::Options) -> Result<input::Collector<'_>> {
    input::Collector::of_bits(options)
}

fn input_collector_adopt_field(this: &mut input::Collector, field: &Field) -> Result<()> {
    input::Collector::adopt_field(this, field)
}

fn input_collector_number_from(this: &mut input::Collector, index: i64) {
    input::Collector::number_from(this, index)
}

fn input_input_remarks(this: &input::Input) -> &[Message] {
    input::Input::remarks(this)
}

fn input_input_note_unused_index(this: &mut input::Input) {
    input::Input::note_unused_index(this)
}

const _: fn(input::Line) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug) {}
    has_traits
};

fn input_line_fields(this: input::Line) {
    let _: u64 = this.number;
    let _: Option<String> = this.label;
    let _: Result<input::Input> = this.input;
}

fn input_options_for_numbers(this: &input::Options) -> Option<input::Options> {
    input::Options::for_numbers(this)
}

fn input_options_number_width(this: &input::Options) -> Option<u32> {
    input::Options::number_width(this)
}

fn input_options_fields(this: input::Options) {
    let _: Option<u32> = this.width;
    let _: Option<String> = this.sheet;
    let _: bool = this.packets;
}

const _: input::Word = input::Word::I8;
const _: input::Word = input::Word::I16Le;
const _: input::Word = input::Word::I16Be;
const _: input::Word = input::Word::I32Le;
const _: input::Word = input::Word::I32Be;
const _: input::Word = input::Word::I64Le;
const _: input::Word = input::Word::I64Be;
const _: input::Word = input::Word::F16Le;
const _: input::Word = input::Word::F16Be;
const _: input::Word = input::Word::F32Le;
const _: input::Word = input::Word::F32Be;
const _: input::Word = input::Word::F64Le;
const _: input::Word = input::Word::F64Be;

fn input_for_each_line<T: Send>(
    source: impl std::io::Read,
    options: &input::Options,
    work: impl Fn(input::Line) -> T + Sync,
    sink: impl FnMut(T) -> bool,
) -> Result<()> {
    input::for_each_line(source, options, work, sink)
}

fn input_read_bits(source: impl std::io::Read, options: &input::Options) -> Result<input::Input> {
    input::read_bits(source, options)
}

fn input_read_capture(source: impl std::io::Read, options: &input::Options) -> Result<input::Input> {
    input::read_capture(source, options)
}

fn input_read_together(
    source: impl std::io::Read,
    options: &input::Options,
    columns: &[String],
) -> Result<Vec<input::Input>> {
    input::read_together(source, options, columns)
}

fn lfsr_descrambler_from_options(
    options: &lfsr::RegisterOptions,
    self_synchronising: Option<bool>,
) -> Result<lfsr::Descrambler> {
    lfsr::Descrambler::from_options(options, self_synchronising)
}

fn lfsr_descrambler_with_framing(this: lfsr::Descrambler, framing: lfsr::Framing) -> Result<lfsr::Descrambler> {
    lfsr::Descrambler::with_framing(this, framing)
}

fn lfsr_descrambler_register(this: &lfsr::Descrambler) -> &lfsr::Register {
    lfsr::Descrambler::register(this)
}

fn lfsr_descrambler_reading(
    this: &lfsr::Descrambler,
    options: &input::Options,
    order: Option<BitOrder>,
) -> input::Options {
    lfsr::Descrambler::reading(this, options, order)
}

fn lfsr_descrambler_stream(
    this: &mut lfsr::Descrambler,
    source: impl std::io::Read,
    options: &input::Options,
    sink: impl FnMut(Sequence, BitOrder) -> Result<()>,
) -> Result<input::Input> {
    lfsr::Descrambler::stream(this, source, options, sink)
}

fn lfsr_descrambler_stream_packets(
    this: &mut lfsr::Descrambler,
    source: impl std::io::Read,
    options: &input::Options,
    sink: impl FnMut(Sequence, BitOrder, bool) -> Result<()>,
) -> Result<input::Input> {
    lfsr::Descrambler::stream_packets(this, source, options, sink)
}

fn lfsr_descrambler_apply_to_input(this: &mut lfsr::Descrambler, input: &input::Input) -> Result<(Sequence, BitOrder)> {
    lfsr::Descrambler::apply_to_input(this, input)
}

fn lfsr_descrambler_packets_of(
    this: &mut lfsr::Descrambler,
    input: &input::Input,
) -> Result<(Vec<Sequence>, BitOrder)> {
    lfsr::Descrambler::packets_of(this, input)
}

fn lfsr_descrambler_remarks(this: &lfsr::Descrambler, input: &input::Input) -> Vec<Message> {
    lfsr::Descrambler::remarks(this, input)
}

const _: fn(lfsr::Framing) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn lfsr_framing_fields(this: lfsr::Framing) {
    let _: Option<f64> = this.oversampling;
    let _: Option<lfsr::LineCode> = this.line_code;
    let _: Option<String> = this.sync;
    let _: Option<u64> = this.frame;
    let _: Option<u64> = this.frame_start;
    let _: Option<u64> = this.header;
    let _: Option<String> = this.slips;
    let _: Option<BitOrder> = this.key_order;
}

const _: fn(lfsr::LineCode) = {
    fn has_traits(
        _: impl Send
        + Sync
        + Clone
        + Copy
        + std::fmt::Debug
        + Default
        + PartialEq
        + Eq
        + std::str::FromStr
        + std::fmt::Display,
    ) {
    }
    has_traits
};

const _: lfsr::LineCode = lfsr::LineCode::Manchester;
const _: lfsr::LineCode = lfsr::LineCode::Nrzi;

fn lfsr_register_remarks(this: &lfsr::Register) -> Vec<Message> {
    lfsr::Register::remarks(this)
}

fn lfsr_register_options_fields(this: lfsr::RegisterOptions) {
    let _: Option<Modulus> = this.modulo;
    let _: Option<String> = this.fibonacci;
    let _: Option<String> = this.galois_right;
    let _: Option<String> = this.galois_left;
    let _: Option<String> = this.koopman;
    let _: Option<String> = this.gnuradio;
    let _: Option<String> = this.seed;
    let _: Option<u64> = this.length;
    let _: Option<u64> = this.channel;
}

fn lfsr_standard_fields(this: lfsr::Standard) {
    let _: Vec<&'static str> = this.aliases;
}

const _: usize = report::GuessOptions::USUAL_COUNT;

fn report_guess_options_reading(this: &report::GuessOptions, options: &input::Options) -> input::Options {
    report::GuessOptions::reading(this, options)
}

const _: fn(report::GuessOptions) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn report_guess_options_fields(this: report::GuessOptions) {
    let _: Option<report::Model> = this.model;
    let _: Option<usize> = this.order;
    let _: Option<usize> = this.degree;
    let _: Option<report::Language> = this.emit;
}

const _: fn(report::Language) = {
    fn has_traits(
        _: impl Send
        + Sync
        + Clone
        + Copy
        + std::fmt::Debug
        + Default
        + PartialEq
        + Eq
        + std::str::FromStr
        + std::fmt::Display,
    ) {
    }
    has_traits
};

const _: report::Language = report::Language::Pari;
const _: report::Language = report::Language::Sympy;
const _: report::Language = report::Language::Mathematica;
const _: report::Language = report::Language::Latex;

const _: fn(report::Model) = {
    fn has_traits(
        _: impl Send
        + Sync
        + Clone
        + Copy
        + std::fmt::Debug
        + Default
        + PartialEq
        + Eq
        + std::str::FromStr
        + std::fmt::Display,
    ) {
    }
    has_traits
};

const _: report::Model = report::Model::Constant;
const _: report::Model = report::Model::Polynomial;
const _: report::Model = report::Model::Algebraic;
const _: report::Model = report::Model::Modular;
const _: report::Model = report::Model::Xor;
const _: report::Model = report::Model::Mt19937;

fn report_prediction_new(at: Option<Element>, count: Option<usize>, usual: usize) -> report::Prediction {
    report::Prediction::new(at, count, usual)
}

const _: fn(Element, usize) -> report::Prediction = report::Prediction::From;

fn report_recurrence_options_reading(
    this: &report::RecurrenceOptions,
    options: &input::Options,
) -> Result<input::Options> {
    report::RecurrenceOptions::reading(this, options)
}

const _: fn(report::RecurrenceOptions) = {
    fn has_traits(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {}
    has_traits
};

fn report_recurrence_options_fields(this: report::RecurrenceOptions) {
    let _: Option<Modulus> = this.modulo;
    let _: bool = this.together;
    let _: Option<u32> = this.planes;
    let _: Option<String> = this.recurrence;
    let _: bool = this.force;
}

fn report_report_of_line(
    line: input::Line,
    make: impl FnOnce(input::Input) -> Result<report::Report>,
) -> Result<report::Report> {
    report::Report::of_line(line, make)
}

fn report_report_find_with(
    inputs: Vec<input::Input>,
    options: &report::RecurrenceOptions,
    only: Option<&[&str]>,
) -> Result<report::Report> {
    report::Report::find_with(inputs, options, only)
}

fn report_report_guess(
    input: input::Input,
    wanted: &report::Prediction,
    options: &report::GuessOptions,
) -> Result<report::Report> {
    report::Report::guess(input, wanted, options)
}

fn report_report_predict_with(
    inputs: Vec<input::Input>,
    wanted: &report::Prediction,
    options: &report::RecurrenceOptions,
) -> Result<report::Report> {
    report::Report::predict_with(inputs, wanted, options)
}

fn report_report_nist_of_source(
    source: impl std::io::Read,
    reading: &input::Options,
    options: &stats::NistOptions,
) -> Result<report::Report> {
    report::Report::nist_of_source(source, reading, options)
}

fn report_report_packets(packets: Vec<Sequence>) -> Result<report::Report> {
    report::Report::packets(packets)
}

fn report_report_remarks(this: &report::Report) -> &[Message] {
    report::Report::remarks(this)
}

fn report_value_write_json(this: &report::Value, out: &mut dyn std::io::Write) -> std::io::Result<()> {
    report::Value::write_json(this, out)
}

fn report_value_write_bare(this: &report::Value, out: &mut dyn std::io::Write) -> std::io::Result<()> {
    report::Value::write_bare(this, out)
}

fn stats_jump_test_fields(this: stats::JumpTest) {
    let _: f64 = this.alpha;
}

fn stats_nist_options_needs_length(this: &stats::NistOptions) -> bool {
    stats::NistOptions::needs_length(this)
}

fn stats_nist_options_measured(
    this: &stats::NistOptions,
    source: impl std::io::Read,
    reading: &input::Options,
) -> Result<stats::NistOptions> {
    stats::NistOptions::measured(this, source, reading)
}

fn stats_plane_test_fields(this: stats::PlaneTest) {
    let _: f64 = this.alpha;
}
