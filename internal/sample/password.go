package sample

import (
	"math/rand/v2"
	"strings"

	"github.com/idmcheck/idmcheck/internal/secret"
)

const (
	lower  = "abcdefghijklmnopqrstuvwxyz"
	upper  = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	digits = "0123456789"
)

func classOf(r rune) string {
	for _, class := range []string{lower, upper, digits} {
		if strings.ContainsRune(class, r) {
			return class
		}
	}
	return ""
}

// PasswordLike draws a password with the length and the classes of character of a model, so that the same policy
// accepts it. No character follows itself or its neighbour in the alphabet, which some policies forbid.
func PasswordLike(model secret.Value) secret.Value {
	var previous rune
	return secret.Value(strings.Map(func(original rune) rune {
		drawn := original
		for class := classOf(original); class != "" && (drawn == original || areAdjacent(drawn, previous)); {
			drawn = rune(class[rand.IntN(len(class))])
		}
		previous = drawn
		return drawn
	}, string(model)))
}

func areAdjacent(a, b rune) bool {
	const caseBit = 0x20
	distance := (a | caseBit) - (b | caseBit)
	return distance >= -1 && distance <= 1
}

// Digits fills each # of a template with a random digit.
func Digits(template string) string {
	return strings.Map(func(r rune) rune {
		if r == '#' {
			return rune(digits[rand.IntN(len(digits))])
		}
		return r
	}, template)
}

// Letters draws capital letters.
func Letters(count int) string {
	drawn := make([]byte, count)
	for i := range drawn {
		drawn[i] = upper[rand.IntN(len(upper))]
	}
	return string(drawn)
}
