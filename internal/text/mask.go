package text

import "sync/atomic"

// A process makes one run at a time, and any package may word a message in it.
var mask atomic.Pointer[func(string) string]

// MaskForeign has passwords masked as foreign text enters a message, until stop is called. Our own words are never searched:
// with the password "password", masking them would spoil every sentence that has the word, and so give it away.
func MaskForeign(with func(string) string) (stop func()) {
	earlier := mask.Swap(&with)
	return func() { mask.Store(earlier) }
}

// Masked is foreign text as it may be shown.
func Masked(foreign string) string {
	if with := mask.Load(); with != nil {
		return (*with)(foreign)
	}
	return foreign
}
