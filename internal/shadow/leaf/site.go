package leaf

import "unsafe"

// Site is one operation in tracked code. Each rewritten package has a table of them.
type Site struct {
	File, Function     string
	Line, Column       int32
	Expression, Source string
	Caret, Occurrence  int32
	Pattern            Pattern
	// State belongs to the engine, which reads and sets it atomically.
	State unsafe.Pointer
}

// Pattern is a shape of expression for which there is well-known advice.
type Pattern uint8

// The patterns that the rewriter recognises.
const (
	NoPattern    Pattern = iota
	OneMinusExp          // 1 - Exp(x), Exp(x) - 1
	LogOfOnePlus         // Log(1 + x)
	SumOfSquares         // inside Sqrt(x*x + y*y)
	MinusSquare          // sumSq/n - mean*mean
	RunningSum           // sum += x
	ArcOfRatio           // Acos(x), Asin(x)
)

// Func is a tracked function that holds float operations.
type Func struct {
	Name       string
	Operations int32
	// Ran belongs to the engine, which reads and sets it atomically.
	Ran uint32
}
