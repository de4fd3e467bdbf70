package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

const (
	maxParagraphLines      = 16 // A paragraph is too long once it passes both of these.
	maxParagraphStatements = 4
	maxUnkeyedFields       = 4
)

type checker struct {
	files  *token.FileSet
	lines  []string
	isTest bool // A test's tables and steps are short enough as they are.
	faults []string
}

// check returns the faults of one file, each as "file:line: message".
func check(path string, source []byte) ([]string, error) {
	c := &checker{
		files:  token.NewFileSet(),
		lines:  strings.Split(string(source), "\n"),
		isTest: strings.HasSuffix(path, "_test.go"),
	}
	file, err := parser.ParseFile(c.files, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}

	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.BinaryExpr:
			c.checkBrackets(node)
		case *ast.CompositeLit:
			c.checkKeys(node)
		case *ast.BlockStmt:
			c.checkStatements(node.List)
		case *ast.CaseClause:
			c.checkStatements(node.Body)
		}
	}
	return c.faults, nil
}

func (c *checker) report(node ast.Node, message string) {
	at := c.files.Position(node.Pos())
	c.faults = append(c.faults, fmt.Sprintf("%s:%d: %s", at.Filename, at.Line, message))
}

func (c *checker) checkBrackets(e *ast.BinaryExpr) {
	isAnd := func(side ast.Expr) bool {
		inner, ok := side.(*ast.BinaryExpr)
		return ok && inner.Op == token.LAND
	}
	if e.Op == token.LOR && (isAnd(e.X) || isAnd(e.Y)) {
		c.report(e, "&& beside || needs brackets, or a named condition")
	}
}

func (c *checker) checkKeys(literal *ast.CompositeLit) {
	if c.isTest || len(literal.Elts) <= maxUnkeyedFields {
		return
	}
	if _, isKeyed := literal.Elts[0].(*ast.KeyValueExpr); isKeyed {
		return
	}

	switch literal.Type.(type) {
	case *ast.Ident, *ast.SelectorExpr:
		_, isList := literal.Elts[0].(*ast.CompositeLit)
		if !isList {
			c.report(literal, "a literal of this many fields needs keys")
		}
	}
}

func (c *checker) checkStatements(list []ast.Stmt) {
	if c.isTest {
		return
	}

	start := 0
	for i, statement := range list {
		if assignment, ok := statement.(*ast.AssignStmt); ok && len(assignment.Rhs) > 1 && !isSwap(assignment) {
			c.report(assignment, "assign one fact a line")
		}
		if i == len(list)-1 || c.hasBlankLine(statement.End(), list[i+1].Pos()) {
			c.checkParagraph(list[start : i+1])
			start = i + 1
		}
	}
}

func isSwap(assignment *ast.AssignStmt) bool {
	return !slices.ContainsFunc(assignment.Rhs, func(right ast.Expr) bool {
		return !slices.ContainsFunc(assignment.Lhs, func(left ast.Expr) bool {
			return types.ExprString(left) == types.ExprString(right)
		})
	})
}

func (c *checker) checkParagraph(statements []ast.Stmt) {
	if len(statements) <= maxParagraphStatements {
		return
	}
	if _, isCase := statements[0].(*ast.CaseClause); isCase {
		return
	}

	first := c.files.Position(statements[0].Pos()).Line
	last := c.files.Position(statements[len(statements)-1].End()).Line
	if last-first >= maxParagraphLines {
		c.report(statements[0], fmt.Sprintf("the lines up to %d need paragraphs", last))
	}
}

func (c *checker) hasBlankLine(from, to token.Pos) bool {
	after := c.files.Position(from).Line
	before := c.files.Position(to).Line - 1
	return after < before && slices.Contains(c.lines[after:before], "")
}
