package oracle_test

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

func TestAnExpiringPasswordIsToldOnceAndInWords(t *testing.T) {
	g := NewWithT(t)
	_, db := serve(t, mocks.Options{Setup: tns.Setup{Warning: &tns.Error{Code: 28002, Message: "the password will expire within 7 days"}}})
	var told []string
	restore := oracle.DivertWarnings(func(warning text.Text) { told = append(told, warning.EN) })
	open, err := connect(t, db).OpenAll(t.Context())
	restore()
	g.Expect(open, err).To(Equal(4))
	g.Expect(told).To(HaveExactElements(ContainSubstring("will soon expire (ORA-28002: the password will expire within 7 days)")))
}
