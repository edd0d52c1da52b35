package main

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestWindowsNamesItsLanguage(t *testing.T) {
	NewWithT(t).Expect(systemLanguage()).To(MatchRegexp(`^[a-z]{2,3}-`))
}
