package symbols

import (
	"strings"
	"sync"
)

// language is a row of the table: how to cut a language into tokens, and how
// to know a definition among them.
type language struct {
	extensions string

	hashComments bool // "#" starts a comment, and "//" and "/*" do not
	longStrings  bool // a plain string may run over lines
	startsAsText bool // code starts only at "<?"
	jsx          bool

	// lex is tried first at each byte of lexAt, for the tokens that only this
	// language has. It reports whether it took any text.
	lex   func(l *lexer) bool
	lexAt string

	// pairBlocks finds where definitions end, in a language that has no braces around them.
	pairBlocks func(s *scanner)

	optionalSemicolons bool // a line's end may end a statement
	typeFirst          bool // a function starts with its type, which may be on the line above
	bodilessMethods    bool // of those: one without a body is a definition, and no mere prototype

	keywords  map[string]keyword
	otherwise rule // tried on a token that is no keyword, or whose rule finds nothing
}

// keyword is a word that may start a definition of some kind.
type keyword struct {
	kind string
	rule rule
}

// rule tries to read a definition at token i. It returns the last token that
// it has dealt with, or none.
type rule func(s *scanner, i int, kind string) int

// languages returns the table, by extension.
var languages = sync.OnceValue(func() map[string]*language {
	rows := []*language{
		python(), ruby(), rust(), php(), java(), cSharp(), cAndCPlusPlus(),
		script(".js .jsx .mjs .cjs .tsx", true),
		script(".ts .mts .cts", false),
	}

	table := map[string]*language{}
	for _, row := range rows {
		for extension := range strings.FieldsSeq(row.extensions) {
			table[extension] = row
		}
	}
	return table
})

func python() *language {
	return &language{
		extensions:   ".py .pyi .pyw",
		hashComments: true,
		lex:          lexTripleQuotes,
		lexAt:        `"'`,
		pairBlocks:   pairByIndentation,
		keywords: map[string]keyword{
			"def":    {Function, pythonBlock},
			"lambda": {Function, pythonLambda},
			"class":  {Class, pythonBlock},
			"type":   {Type, alias},
		},
		optionalSemicolons: true,
	}
}

func ruby() *language {
	return &language{
		extensions:   ".rb .rake .gemspec",
		hashComments: true,
		longStrings:  true,
		lex:          lexRuby,
		lexAt:        "\"`/%<?:$@=d_",
		pairBlocks:   pairByEnd,
		keywords: map[string]keyword{
			"def":    {Function, rubyMethod},
			"class":  {Class, rubyModule},
			"module": {Module, rubyModule},
		},
	}
}

func rust() *language {
	return &language{
		extensions:  ".rs",
		longStrings: true,
		lex:         lexRust,
		lexAt:       `'"#/`,
		keywords: map[string]keyword{
			"fn":          {Function, named},
			"struct":      {Struct, named},
			"enum":        {Enum, named},
			"union":       {Union, named},
			"trait":       {Trait, named},
			"mod":         {Module, named},
			"type":        {Type, named},
			"const":       {Constant, rustValue},
			"static":      {Variable, rustValue},
			"impl":        {Type, rustImpl},
			"macro_rules": {Macro, rustMacro},
		},
	}
}

func php() *language {
	return &language{
		extensions:   ".php .phtml",
		startsAsText: true,
		longStrings:  true,
		lex:          lexPHP,
		lexAt:        "#<?",
		keywords: map[string]keyword{
			"function":  {Function, named},
			"class":     {Class, named},
			"interface": {Interface, named},
			"trait":     {Trait, named},
			"enum":      {Enum, named},
			"namespace": {Module, namespace},
		},
	}
}

func java() *language {
	return &language{
		extensions:      ".java",
		lex:             lexTripleQuotes,
		lexAt:           `"`,
		typeFirst:       true,
		bodilessMethods: true,
		keywords: map[string]keyword{
			"class":     {Class, named},
			"record":    {Class, named},
			"interface": {Interface, named},
			"enum":      {Enum, javaEnum},
		},
		otherwise: typedMember,
	}
}

func cSharp() *language {
	return &language{
		extensions:      ".cs",
		lex:             lexCSharp,
		lexAt:           `"#`,
		typeFirst:       true,
		bodilessMethods: true,
		keywords: map[string]keyword{
			"class":     {Class, named},
			"record":    {Class, named},
			"struct":    {Struct, named},
			"interface": {Interface, named},
			"enum":      {Enum, named},
			"namespace": {Module, namespace},
			"operator":  {Function, operator},
		},
		otherwise: cSharpMember,
	}
}

// cAndCPlusPlus is one row, since a header's name does not say which it holds.
func cAndCPlusPlus() *language {
	return &language{
		extensions: ".c .h .cc .cpp .cxx .c++ .hh .hpp .hxx .h++ .inl .ipp .tcc",
		lex:        lexC,
		lexAt:      `"'#`,
		typeFirst:  true,
		keywords: map[string]keyword{
			"struct":    {Struct, cType},
			"class":     {Class, cType},
			"union":     {Union, cType},
			"enum":      {Enum, cType},
			"typedef":   {Type, typedef},
			"using":     {Type, alias},
			"namespace": {Module, namespace},
			"extern":    {Module, externBlock},
			"template":  {"", templateParameters},
			"operator":  {Function, operator},
		},
		otherwise: typedMember,
	}
}

// script is JavaScript and TypeScript.
func script(extensions string, jsx bool) *language {
	return &language{
		extensions:         extensions,
		jsx:                jsx,
		lex:                lexScript,
		lexAt:              "`/<#",
		optionalSemicolons: true,
		keywords: map[string]keyword{
			"function":  {Function, named},
			"class":     {Class, scriptClass},
			"interface": {Interface, named},
			"enum":      {Enum, named},
			"namespace": {Module, namespace},
			"module":    {Module, namespace},
			"type":      {Type, alias},
			"const":     {Constant, scriptVariable},
			"let":       {Variable, scriptVariable},
			"var":       {Variable, scriptVariable},
			"default":   {Function, defaultExport},
		},
		otherwise: scriptMember,
	}
}
