// Package syntax turns TLA+ text into a tree. It resolves no names.
//
// Operator symbols reach the tree in one canonical spelling, whatever synonym
// or Unicode form was written:
//
//	/\  \/  ~  =>  <=>  =  /=  <=  >=  \in  \notin  \cup  \cap  \subseteq  \
//	\o  \oplus  \ominus  \odot  \oslash  \otimes  \div  \cdot  ..  -. (prefix minus)
//	'  []  <>  ~>  -+->  SUBSET  UNION  DOMAIN  ENABLED  UNCHANGED
//
// Every other symbol keeps its ASCII spelling.
package syntax

import "github.com/quorate/quorate/internal/source"

// ParseFile parses every module and finds every embedded config in a file.
// The error is a source.Diagnostics.
func ParseFile(file *source.File) (*File, error) {
	return nil, source.Diagnostics{source.Errorf(file.Span(0, 0), "unsupported: parsing")}
}

// ParseModule parses a file and returns its first module.
func ParseModule(file *source.File) (*Module, error) {
	parsed, err := ParseFile(file)
	if err != nil {
		return nil, err
	}
	return parsed.Modules[0], nil
}

// ParseExpression parses a file that holds one expression and nothing else.
func ParseExpression(file *source.File) (Expr, error) {
	return ParseExpressionIn(file.Span(0, len(file.Text)))
}

// ParseExpressionIn parses the part of a file that span covers as one expression.
func ParseExpressionIn(span source.Span) (Expr, error) {
	return nil, source.Diagnostics{source.Errorf(span, "unsupported: parsing")}
}

// MaxNesting is how deeply brackets, expressions, proofs and modules may nest.
const MaxNesting = 2000
