package verdict

import "sync"

// Once shares one step among checks: all get its value, or all end as it did.
type Once[T any] struct {
	once    sync.Once
	value   T
	outcome Outcome
}

// Do runs the step if nobody has, and waits for it.
func (o *Once[T]) Do(step func() T) T {
	o.once.Do(func() { o.outcome = Of(func() { o.value = step() }) })
	o.outcome.Raise()
	return o.value
}
