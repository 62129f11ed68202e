package leaf

// The operators of carried packages. They have the names and, but for the
// site, the signatures of those in package ops.

// Add returns a + b.
func Add(a, b F64) F64 { return Exact(Use(a) + Use(b)) }

// Sub returns a - b.
func Sub(a, b F64) F64 { return Exact(Use(a) - Use(b)) }

// Mul returns a * b.
func Mul(a, b F64) F64 { return Exact(float64(Use(a) * Use(b))) }

// Div returns a / b.
func Div(a, b F64) F64 { return Exact(Use(a) / Use(b)) }

// Neg returns -a.
func Neg(a F64) F64 { return Exact(-Use(a)) }

// Update performs *p = operator(*p, b).
func Update[T any](p *T, operator func(a, b T) T, b T) { *p = operator(*p, b) }

// Entries lets a map's type fix the key type, so that any assignable key will do.
type Entries[K comparable, V any] map[K]V

// Map returns m as Entries.
func Map[M ~map[K]V, K comparable, V any](m M) Entries[K, V] { return Entries[K, V](m) }

// Update performs m[key] = operator(m[key], b).
func (m Entries[K, V]) Update(key K, operator func(a, b V) V, b V) { m[key] = operator(m[key], b) }
