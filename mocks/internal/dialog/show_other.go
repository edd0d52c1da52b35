//go:build !windows

package dialog

import "github.com/idmcheck/idmcheck/internal/text"

func (*program) show() error {
	return text.Errorf("the mock's dialog needs Windows", "dialog mocku vyžaduje Windows")
}
