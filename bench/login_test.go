//go:build bench

package bench

import (
	"context"
	"testing"

	"github.com/chromedp/chromedp"
	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/mocks"
)

func TestLogin(t *testing.T) {
	g := NewWithT(t)
	supplier, dir := serve(t, mocks.Options{})
	settings, err := config.Load(supplier.Config, nil)
	g.Expect(err).NotTo(HaveOccurred())
	bare := median(5, func() cost {
		return timed(func() {
			allocator, release := chromedp.NewExecAllocator(context.Background(),
				append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox)...)
			defer release()
			tab, closeTab := chromedp.NewContext(allocator)
			defer closeTab()
			g.Expect(chromedp.Do(tab, chromedp.Navigate(settings.ESSO.URL))).To(Succeed())
		})
	})
	ratio(t, "login / bare chromedp", typical(t, dir, "login", settings.ESSO.URL), bare, 2)
}
