package main

import (
	"cmp"
	"context"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/folder"
)

func (c *cli) render() *cobra.Command {
	var out string
	var pdf bool
	cmd := &cobra.Command{Use: "render REPORT", Args: arguments(1, 1),
		Short:   c.t("Render a report.json again, in either language", "Znovu vykreslí report.json, v kterémkoli jazyce"),
		Example: "  idmcheck render idmcheck-report --lang cs --pdf",
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := reports.Load(args[0])
			if err != nil {
				return err
			}
			source := filepath.Dir(reports.Locate(args[0]))
			dir, write := cmp.Or(out, source), folder.Write
			if sameFile(dir, source) {
				write = folder.Render // the record itself stays as it is
			}
			if err := folder.RefuseSigned(dir); err != nil {
				return err
			}
			if err := write(dir, report, folder.Evidence(source, report), c.lang); err != nil {
				return err
			}
			c.out.Report(report)
			return c.announce(cmd.Context(), dir, pdf, config.Browser{})
		}}
	cmd.Flags().
		StringVar(&out, "out", "", c.t("write into `DIR` (default: beside the report)", "cílová `SLOŽKA` (výchozí: vedle protokolu)"))
	c.addPDFFlag(cmd, &pdf)
	return cmd
}

// announce says where the report is, after printing it if that was asked.
func (c *cli) announce(ctx context.Context, dir string, pdf bool, settings config.Browser) error {
	c.out.Path(text.T("Report", "Protokol"), filepath.Join(dir, folder.HTML))
	if !pdf || ctx.Err() != nil {
		return nil
	}
	page, err := filepath.Abs(filepath.Join(dir, folder.HTML))
	if err != nil {
		return err
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(page), "/")}
	printer := browser.New(config.Browser{Path: settings.Path}, 2*time.Minute)
	defer printer.Close()
	err = printer.WithTab(ctx, func(tab *browser.Tab) error {
		if _, err := tab.Open(ctx, address.String(), browser.Loaded); err != nil {
			return err
		}
		printed, err := tab.PDF(ctx)
		if err != nil {
			return err
		}
		return files.Write(filepath.Join(dir, folder.PDF), printed)
	})
	if err != nil {
		return text.Errorf("--pdf: %s", "--pdf: %s", err)
	}
	c.out.Path(text.Raw("PDF"), filepath.Join(dir, folder.PDF))
	return nil
}
