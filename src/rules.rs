//! The one table of what differs between the shell's personalities.
//!
//! Each rule is a departure from plain `sh`, which follows none. Code asks for a rule by its name, and
//! never for the applet. There is a rule only where `sh` has a reference that differs from bash.
//!
//! A build without a row has no code for the rules that only that row follows.

use crate::profile::Bash;

/// The rows of the table.
#[derive(Clone, Copy)]
enum Row {
    Sh,
    /// `sh` under `set -o posix`.
    Posix,
    Bash,
    BashPosix,
    /// The name `dash`. It adds to the row of `sh`.
    Dash,
    /// `set -o ash_compat`. It adds to any other row.
    Ash,
}

macro_rules! rules {
    ($($(#[$comment:meta])+ $rule:ident: $($row:ident)+;)*) => {
        #[derive(Clone, Copy)]
        pub enum Rule { $($(#[$comment])+ $rule,)* }

        impl Row {
            #[inline(always)]
            const fn follows(self, rule: Rule) -> bool {
                match rule { $(Rule::$rule => matches!(self, $(Self::$row)|+),)* }
            }
        }
    };
}

rules! {
    // Grammar.

    /// `time` and `coproc` are reserved words.
    TimeAndCoproc: Bash BashPosix;
    /// `!` needs no command after it.
    NegationStandsAlone: Bash BashPosix;
    /// `select` and `]]` never name a command.
    StrictReservedWords: Bash BashPosix;
    /// `((…))` is arithmetic even where two subshells would parse.
    DoubleParenthesisIsArithmetic: Bash BashPosix;
    /// `|&>` is `|&` and `>`, not `|` and `&>`.
    PipeOfBothComesFirst: Bash BashPosix;
    /// `for` and `select` take `{ … }` in place of `do … done`.
    BracesAsLoopBody: Bash BashPosix;
    /// `eval a=(…)` is one operand.
    EvalTakesArrays: Bash BashPosix;
    /// A function's body cannot be a simple command.
    FunctionBodyIsCompound: Bash BashPosix;
    /// `{name}>file` keeps its descriptor in a variable.
    DescriptorVariables: Bash BashPosix;
    /// A subscript may span lines.
    SubscriptSpansLines: Bash BashPosix;
    /// `$(…)`, `${…}` and backquotes in a here-document's delimiter are plain text, blanks and all.
    DelimiterKeepsBrackets: Bash BashPosix;
    /// The `)` of a substitution may share the line of a here-document's delimiter.
    ParenthesisEndsDocument: Bash BashPosix;
    /// A syntax error in backquotes shows only when they are expanded, and fails only the substitution.
    BackquotesParseLate: Bash BashPosix;
    /// The delimiter of `<<-` also matches a line before its tabs are stripped.
    DelimiterMayStartWithTab: Bash BashPosix;
    /// A syntax error in a here-document shows only when it is expanded.
    DocumentsParseLate: Bash BashPosix;
    /// In `[[ ]]`, a newline cannot follow a lone word.
    ConditionLinesAreStrict: Bash BashPosix;
    /// Any word may follow `for`, `select` or `function`. A bad name is an error when it is reached.
    NamesAreCheckedLate: Bash BashPosix;
    /// `LINENO` in a substitution counts from the line of the command around it.
    SubstitutionsKeepCommandLine: Bash BashPosix;
    /// A simple command's line is where its second word ends, and that of `( … )` is where it closes.
    LinesAreTakenLate: Bash BashPosix;
    /// `name=(…)` is an operand only of a declaration that is written first.
    ArraysOnlyAfterDeclarations: Bash BashPosix;
    /// `name=(…)text` is a string. An operator inside `name=(…)` fails with status 1, like an error of a running command.
    ArraysParseLoosely: Bash BashPosix;
    /// A number at the end of an alias is no descriptor for a redirection that follows.
    AliasEndsNumber: Bash BashPosix;
    /// `[[` is a built-in: its words are split, quotes never make a pattern plain, and numbers are decimal.
    DoubleBracketIsBuiltin: Ash;
    /// A backslash in a regular expression means what it does to musl, not to glibc.
    MuslRegexEscapes: Ash;
    /// `((` opens two subshells.
    DoubleParenthesisIsSubshells: Ash;

    // Quoting.

    /// `$"…"` is `"…"`.
    LocaleStrings: Bash BashPosix;
    /// `echo -e`, `printf` and `$'…'` know bash's backslash escapes, and a NUL ends `$'…'`.
    BashEscapes: Bash BashPosix;
    /// `$'…'` works in the word of `"${v:-word}"`.
    DollarQuotesInBraces: Bash BashPosix;
    /// In `"${v:-'}'}"` the single quotes stay, but hide the brace.
    QuotesHideBrace: Bash;
    /// Backquotes take `\"` for `"` only directly inside double quotes.
    BackquotesUnescapeOnlyInStrings: Bash BashPosix;
    /// In `"${v:+"\x"}"` the inner quotes end the outer ones, as far as backslashes go.
    NestedQuotesUnescape: Bash BashPosix;
    /// A quoted `]` still ends a bracket expression.
    QuotedBracketCloses: Ash;

    // Expansion.

    /// `$[…]` is `$((…))`.
    BracketArithmetic: Bash BashPosix;
    /// `${!#}` and `${!?}` are indirect, not operations on `$!`. Nor is `${#+}` one on `$#`.
    IndirectSpecials: Bash BashPosix;
    /// With no arguments, `$@` and `$*` are unset.
    NoArgumentsIsUnset: Bash BashPosix;
    /// Where `$@` gives one string, it joins with a blank whatever `IFS` holds.
    AtJoinsWithBlank: Bash BashPosix;
    /// `"$x$@"` gives no field if both are empty.
    EmptyListEmptiesString: Bash BashPosix;
    /// A slice that ends before it starts is an error.
    BackwardSliceIsError: Bash BashPosix;
    /// A tilde expands after the `=` of any word that looks like an assignment.
    TildeAfterAnyName: Bash;
    /// `~+` and `~-` name the working directory and the one before.
    TildeNamesDirectories: Bash BashPosix;
    /// `~/a` has two slashes if `HOME` ends in one.
    TildeKeepsLastSlash: Bash BashPosix;
    /// Operands expand as assignments only if `local` or its kin is written out.
    DeclarationNeedsLiteralName: Bash BashPosix;
    /// `<(…)` works in the word of `${v:-word}`.
    ProcessSubstitutionInBraces: Bash BashPosix;
    /// An unquoted list is split as if it were joined with the first character of `IFS`.
    ListsSplitAsJoined: Bash BashPosix;
    /// In field splitting, a carriage return, form feed or vertical tab in `IFS` is white space too.
    AnySpaceSplitsAsBlank: Bash BashPosix;
    /// Without `HOME`, `~` is the user's entry in `/etc/passwd`.
    TildeFallsBackToAccount: Bash BashPosix;
    /// A colon ends a tilde prefix in any word.
    TildeEndsAtColon: Bash BashPosix;
    /// `a[]` is an error, not `a[0]`.
    EmptySubscriptIsError: Bash BashPosix;
    /// Under `set -u`, `${#a[@]}` of an unset array is an error.
    UnsetArraysHaveNoLength: Bash BashPosix;
    /// Prompts have bash's backslash escapes, and `!` in them is plain.
    BashPrompts: Bash BashPosix;
    /// `!` in `PS1` is plain.
    BangIsPlainInPrompt: Ash;
    /// Arithmetic takes an unset variable for 0, even under `set -u`.
    ArithmeticIgnoresNounset: Ash;
    /// An operation on `$@` or `$*` works on the parameters as one text.
    ArgumentsAreOneText: Ash;
    /// Only `${#v}` and the line editor know of UTF-8. All else counts bytes.
    CountsBytes: Ash;

    // Redirection.

    /// `<&n` and `>&n` always check that the descriptor is open in that direction.
    CopiesCheckDirection: Posix BashPosix;
    /// The operand is split and globbed, and must give one field.
    RedirectionOperandIsSplit: Bash;
    /// `n>&m-` moves a descriptor.
    MovesDescriptors: Bash BashPosix;
    /// A command's assignments are expanded before its redirections take effect.
    AssignmentsBeforeRedirections: Bash BashPosix;
    /// For a program, the operands expand as if in its own process, so an error there spares the shell.
    ProgramsRedirectInChild: Bash BashPosix;
    /// For `( … )`, the operands expand as if inside it, so neither an assignment nor an error there reaches the shell.
    SubshellsRedirectInChild: Bash BashPosix;
    /// A background job keeps a standard input that the script has redirected or piped.
    JobsKeepRedirectedInput: Bash BashPosix;
    /// A process substitution's descriptor counts down from 63.
    PipesTakeHighDescriptors: Bash BashPosix;
    /// Redirections work even under a limit of ten descriptors or fewer.
    SavesInLowDescriptors: Bash BashPosix;
    /// A redirection without a command keeps the side effects of its word.
    BareRedirectionKeepsEffects: Ash;

    // Errors.

    /// An error gives status 1. Status 2 is kept for faults of syntax and usage.
    ErrorsGiveOne: Bash BashPosix;
    /// A primary with a faulty operand counts as false, and the rest of its condition is still evaluated.
    FaultyPrimaryIsFalse: Bash BashPosix;
    /// An error drops the rest of its complete command, and the script reads on.
    ErrorsEndOnlyTheCommand: Bash;
    /// `set -e` does not end the script for an error in arithmetic.
    ArithmeticErrorsOutlastErrexit: Bash;
    /// An unset parameter ends the shell past `command` and `eval`, with 127 under `-c`. Other faults of an
    /// expansion do not.
    UnsetParameterExits: Bash BashPosix;
    /// A built-in that fails on one operand still deals with the others, as an array literal does with its elements.
    ErrorsSpareOtherOperands: Bash;
    /// A script goes on although an assignment before a command is to a read-only variable. Outside POSIX mode, so
    /// does the command.
    ReadOnlyPrefixIsSkipped: Bash BashPosix;
    /// Common errors have bash's words, which scripts match.
    BashWording: Bash BashPosix;
    /// A second operand of `break`, `exit` and their kin abandons the whole command. A bad count ends the shell.
    ExtraOperandsAbandon: Bash BashPosix;
    /// A syntax error in a trap ends only the trap, and leaves the status as it was.
    FaultyTrapKeepsStatus: Bash BashPosix;

    // Running commands.

    /// Functions come before special built-ins, whose errors and assignments are those of regular ones.
    SpecialBuiltinsAreRegular: Bash;
    /// `local` is not a special built-in.
    LocalIsRegular: Bash BashPosix;
    /// The built-ins that the `bash` profile adds come before programs, and those of bash's prompt exist.
    AddedBuiltinsComeFirst: Bash BashPosix;
    /// `break` reaches no loop of a function's caller, nor one outside its subshell unless that is `$(…)`.
    BreakStaysInside: Bash BashPosix;
    /// The line editor is off unless `emacs` or `vi` is on.
    EditingNeedsAMode: Bash BashPosix;
    /// A process substitution sets `$!`.
    ProcessSubstitutionIsJob: Bash BashPosix;
    /// At the end of its input, `select` writes its newline to standard output.
    SelectEndsOnOutput: Bash BashPosix;
    /// The `EXIT` trap runs when a signal ends the shell.
    ExitTrapOnFatalSignal: Bash BashPosix;
    /// SIGINT during a foreground job ends a script only if it ends the job too.
    InterruptFollowsJob: Bash BashPosix;
    /// The `EXIT` trap runs where the shell ends, with the locals and redirections of that place.
    ExitTrapRunsInPlace: Bash BashPosix;
    /// `DEBUG` is a trap. It and `ERR` are set aside during a call, and a pipeline's simple stage raises no `ERR`.
    Hooks: Bash BashPosix;
    /// `LINENO` in the trap of a signal or of `EXIT` counts from 1.
    TrapsCountLinesFromOne: Bash BashPosix;
    /// `$?` changes as soon as a command substitution ends.
    SubstitutionSetsStatus: Bash BashPosix;
    /// `continue` in the condition of `until` counts as success, and so ends the loop.
    ContinueEndsUntil: Bash BashPosix;
    /// `select` fills `COLUMNS` with its choices.
    SelectListsInColumns: Bash BashPosix;
    /// `command_not_found_handle` runs in a subshell.
    HandlerRunsInSubshell: Bash BashPosix;
    /// `set -x` has bash's layout, and leaves array literals unexpanded.
    BashTrace: Bash BashPosix;
    /// Functions can be exported, and `set -a` exports them but no array.
    ExportsFunctions: Bash BashPosix;
    /// `set -e` is off in a command or process substitution, and works there if it is set again.
    SubstitutionsDropErrexit: Ash;
    /// No subshell inherits the `ERR` trap, even under `set -E`.
    ErrorTrapSkipsSubshells: Ash;

    // Variables.

    /// bash's own variables are special, such as `SECONDS`, `_` and `GLOBIGNORE`. `FUNCNAME` is an array, and a seed
    /// gives `RANDOM` bash's sequence.
    BashVariables: Bash BashPosix;
    /// A new local may hide a caller's read-only one, and takes the value of an assignment before the call.
    LocalsTakeOver: Bash BashPosix;

    // Built-ins.

    /// `alias` takes `-p`, and lists commands rather than bare definitions.
    AliasListsCommands: Bash BashPosix;
    /// `cd` refuses a second operand, and takes an empty one for `.`.
    CdChecksOperands: Bash BashPosix;
    /// `cd` keeps exactly two slashes at the start of a path.
    CdKeepsTwoSlashes: Bash BashPosix;
    /// Where the logical name leads nowhere, `cd` lets the kernel try.
    CdFallsBackToKernel: Bash;
    /// `command -v` succeeds if it finds any of its names, and else gives 1.
    AnyNameFoundSucceeds: Bash BashPosix;
    /// `.` also looks in the working directory.
    DotLooksHere: Bash;
    /// `eval` and `times` refuse options, and `let` skips `--`.
    OperandsAreNotOptions: Bash BashPosix;
    /// `exit` and `return` take negative numbers, and give 2 for what is no number.
    SignedStatuses: Bash BashPosix;
    /// `export`, `local` and `readonly` are forms of `declare`.
    DeclarationsAreDeclare: Bash BashPosix;
    /// `getopts` goes by `OPTIND` alone, and moves it past a word only once that is used up.
    GetoptsFollowsOptind: Bash BashPosix;
    /// `printf` takes options, of which `-v` assigns the output.
    PrintfTakesOptions: Bash BashPosix;
    /// `read -n` counts characters, and no backslash that protects one.
    ReadCountsCharacters: Bash BashPosix;
    /// A `read` that times out gives the status of SIGALRM.
    ReadTimeoutIsAlarm: Bash BashPosix;
    /// `read` obeys `TMOUT`, and checks its options' arguments as bash does.
    ReadHasBashOptions: Bash BashPosix;
    /// `return` outside a function or a sourced file is an error.
    ReturnNeedsCall: Bash BashPosix;
    /// Outside functions, arguments that a sourced file sets stay, even if it was given some.
    SetOutlastsDot: Bash BashPosix;
    /// `set` lists variables as `declare` does.
    SetListsAsDeclare: Bash BashPosix;
    /// `set -o` and `shopt` each have names of their own, and list them sorted.
    SeparateOptionSets: Bash BashPosix;
    /// `shift` says when there are too few arguments.
    ShiftComplains: Posix BashPosix;
    /// `trap` takes `-l`, puts `SIG` before signals, and leaves out defaults under `-p`.
    TrapListsOnlyActions: Bash BashPosix;
    /// `type` takes `-afptP`, and prints a function's body.
    TypeTakesOptions: Bash BashPosix;
    /// `unset` takes `-n`, falls back to functions, and uncovers what a caller's local variable hides.
    UnsetUncovers: Bash BashPosix;
    /// `wait` without operands forgets the status of every job.
    WaitForgetsAll: Posix Bash BashPosix;
    /// `wait` gives a job's status only once.
    WaitForgetsEach: Posix BashPosix;
    /// The `CHLD` trap runs once for each child that ends. Outside POSIX mode, `wait` then goes on.
    ChildTrapCountsChildren: Bash BashPosix;
    /// `wait` goes on after an operand that names no job.
    WaitSkipsBadOperands: Bash BashPosix;
    /// `kill -l` prints a numbered table, and `-L` is the same.
    KillListsNumbers: Bash BashPosix;
    /// `ulimit` has bash's resources and table, and outside POSIX mode counts files in KiB.
    UlimitCountsKibibytes: Bash BashPosix;
    /// `umask` takes `-p`, and no permission but `rwx`.
    UmaskIsStrict: Bash BashPosix;
    /// `hash` takes `-dlpt`, and counts uses.
    HashTakesOptions: Bash BashPosix;
    /// `jobs` has bash's options, columns and words.
    JobsListWide: Bash BashPosix;
    /// A number beyond `printf`'s range gives a warning, and no failure.
    PrintfOverflowOnlyWarns: Bash BashPosix;
    /// `command -v` keeps a path as it was found, and `command -V` prints what `type` does.
    CommandDescribesAsType: Bash BashPosix;
    /// `pwd` prints the name that `cd` left, even if that leads elsewhere by now.
    PwdTrustsName: Bash BashPosix;
    /// `help` takes bash's operands, and fails for bad ones.
    HelpTakesTopics: Bash BashPosix;
    /// The history obeys bash's variables and options, and is written when the shell ends.
    BashHistory: Bash BashPosix;
    /// Without `PATH`, commands are looked for in the working directory.
    UnsetPathMeansHere: Bash BashPosix;
    /// A folder in `PATH` may start with a tilde.
    TildeInPath: Bash BashPosix;
    /// `echo` always decodes escapes but `\x`, and its one option is `-n`.
    EchoAlwaysEscapes: Dash;
    /// `getopts` makes `OPTARG` empty after an option without an argument.
    OptargStaysEmpty: Ash;
    /// `cd` takes an empty operand for `.`, and `name/..` for nothing, whatever `name` is.
    CdTakesNamesOnTrust: Ash;
    /// `command -v` and `type` leave a path relative.
    PathsStayAsFound: Ash;
    /// `kill -l` numbers its lines, and leaves out the real-time signals.
    KillNumbersLines: Ash;
    /// `printf` prints 0 for a faulty number.
    FaultyNumberPrintsZero: Ash;
    /// A trap cuts `read` short even within a line, with status 1.
    TrapFailsRead: Ash;
}

/// The name that the shell was started under.
#[derive(Clone, Copy, Default)]
pub enum Applet {
    #[default]
    Sh,
    Dash,
    Bash(Bash),
}

/// What picks a row.
#[derive(Clone, Copy, Default)]
pub struct Personality {
    pub applet: Applet,
    pub is_posix: bool,
    pub is_ash: bool,
}

impl Personality {
    /// For a constant rule, this folds to the one or two tests that tell its rows from the others.
    #[inline(always)]
    pub fn follows(self, rule: Rule) -> bool {
        let (usual, posix) = match self.applet {
            Applet::Sh | Applet::Dash => (Row::Sh.follows(rule), Row::Posix.follows(rule)),
            Applet::Bash(_) => (Row::Bash.follows(rule), Row::BashPosix.follows(rule)),
        };
        Row::Ash.follows(rule) && self.is_ash
            || Row::Dash.follows(rule) && matches!(self.applet, Applet::Dash)
            || if self.is_posix { posix } else { usual }
    }

    /// For a rule whose data only the `bash` profile can hold.
    #[inline(always)]
    pub fn witness(self, rule: Rule) -> Option<Bash> {
        Bash::BUILT.filter(|_| self.follows(rule))
    }
}
