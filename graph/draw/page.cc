#include "graph/draw/page.h"

#include <algorithm>

#include "graph/error.h"
#include "graph/printable.h"

namespace graphsieve {
namespace {

constexpr size_t kLongestHtmlText = 2000;

constexpr std::string_view kHtmlHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { margin: 24px; font: 14px/1.4 system-ui, sans-serif; color: #1b1f24; background: #f6f7f9;
       overflow-wrap: anywhere }
h1 { margin: 0; font-size: 20px }
h2 { margin: 24px 0 2px; font: 600 15px/1.4 ui-monospace, monospace }
p { margin: 0; color: #5b6572 }
footer { margin-top: 24px }
.cards { display: flex; flex-wrap: wrap; gap: 12px; margin-top: 12px }
figure { display: flex; flex-direction: column; box-sizing: border-box; min-width: 240px;
         max-width: 100%; margin: 0; padding: 12px; border: 1px solid #d8dde3; border-radius: 8px;
         background: #fff; break-inside: avoid }
.pictures { display: flex; flex: 1; gap: 24px; align-items: center; justify-content: center }
svg { min-width: 0; height: auto }
figcaption { width: 0; min-width: 100%; margin-top: 8px }
figcaption p { font-size: 12px }
</style>
)";

std::string escaped(std::string_view text, size_t most_bytes = kLongestHtmlText) {
  std::string safe;
  for (const char c : shortened(printable(text), most_bytes)) {
    safe += c == '&'   ? "&amp;"
            : c == '<' ? "&lt;"
            : c == '>' ? "&gt;"
            : c == '"' ? "&quot;"
                       : std::string(1, c);
  }
  return safe;
}

std::vector<std::string> lines_under(const Page::Card& card) {
  std::vector<std::string> lines = card.details;
  for (const Picture& picture : card.pictures) {
    if (!picture.remark.empty()) lines.push_back(picture.remark);
  }
  return lines;
}

std::string svg_element(const Picture& picture, std::string_view attributes) {
  return fmt::format(
      R"(<svg {2} width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}">{3}</svg>)"
      "\n",
      picture.width, picture.height, attributes, picture.elements);
}

// SVG has no flow of its own, so this sets cards in rows as a browser would.
class Sheet {
 public:
  void add_line(std::string_view text, std::string_view style) {
    if (text.empty()) return;
    end_row();
    add_text(text, kGap, top_, kRowWidth, style);
    right_ = std::max(right_, kGap + std::min<double>(kRowWidth, kLetterWidth * text.size()));
    top_ += kLineHeight;
  }

  void add_card(const Page::Card& card) {
    double pictures_width = -kGap;
    double height = 0;
    for (const Picture& picture : card.pictures) {
      pictures_width += picture.width + kGap;
      height = std::max(height, picture.height);
    }
    const double width = std::max(pictures_width, kLeastCardWidth);
    if (left_ + width > kRowWidth) end_row();
    double top = top_ + kGap;
    add_text(card.title, left_, top, width, R"(font-weight="bold")");
    for (const std::string& line : lines_under(card)) {
      add_text(line, left_, top += kLineHeight, width, R"(fill="#5b6572")");
    }
    top += kLineHeight + 4;
    double left = left_;
    for (const Picture& picture : card.pictures) {
      elements_ += svg_element(picture, fmt::format(R"(x="{:.0f}" y="{:.0f}")", left,
                                                    top + (height - picture.height) / 2));
      left += picture.width + kGap;
    }
    right_ = std::max(right_, left_ + width);
    left_ += width + 2 * kGap;
    bottom_ = std::max(bottom_, top + height + kGap);
  }

  std::string finish(std::string_view title) {
    end_row();
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}">
<title>{2}</title>
<rect width="100%" height="100%" fill="#fff"/>
<g font-family="Helvetica, Arial, sans-serif" font-size="13">
{3}</g>
</svg>
)",
                       right_ + kGap, top_, escaped(title), elements_);
  }

 private:
  static constexpr double kGap = 16;
  static constexpr double kLineHeight = 18;
  static constexpr double kLetterWidth = 8;
  static constexpr double kLeastCardWidth = 280;
  static constexpr double kRowWidth = 1200;

  void add_text(std::string_view text, double left, double top, double width,
                std::string_view style) {
    elements_ += fmt::format("<text x=\"{:.0f}\" y=\"{:.0f}\" {}>{}</text>\n", left, top + 13,
                             style, escaped(text, static_cast<size_t>(width / kLetterWidth)));
  }

  void end_row() {
    top_ = std::max(top_, bottom_);
    left_ = kGap;
  }

  std::string elements_;
  double left_ = kGap;
  double top_ = kGap;
  double right_ = 0;
  double bottom_ = 0;
};

}  // namespace

std::string html_of(const Page& page) {
  std::string html = fmt::format("{0}<title>{1}</title>\n</head>\n<body>\n<h1>{1}</h1>\n",
                                 kHtmlHead, escaped(page.title));
  for (const Page::Section& section : page.sections) {
    html += fmt::format("<section>\n<h2>{}</h2>\n<p>{}</p>\n<div class=\"cards\">\n",
                        escaped(section.heading), escaped(section.summary));
    for (const Page::Card& card : section.cards) {
      html += "<figure>\n<div class=\"pictures\">\n";
      const std::string role = fmt::format(R"(role="img" aria-label="{}")", escaped(card.title));
      for (const Picture& picture : card.pictures) html += svg_element(picture, role);
      html += fmt::format("</div>\n<figcaption><b>{}</b>", escaped(card.title));
      for (const std::string& line : lines_under(card)) html += "<p>" + escaped(line) + "</p>";
      html += "</figcaption>\n</figure>\n";
    }
    html += "</div>\n</section>\n";
  }
  if (!page.footer.empty()) html += "<footer><p>" + escaped(page.footer) + "</p></footer>\n";
  return html + "</body>\n</html>\n";
}

std::string svg_of(const Page& page) {
  Sheet sheet;
  for (const Page::Section& section : page.sections) {
    sheet.add_line(section.heading, R"(font-family="monospace" font-weight="bold")");
    sheet.add_line(section.summary, R"(fill="#5b6572")");
    for (const Page::Card& card : section.cards) sheet.add_card(card);
  }
  sheet.add_line(page.footer, R"(fill="#5b6572")");
  return sheet.finish(page.title);
}

}  // namespace graphsieve
