TYPESCRIPT_VERSION := 5.9.3
ECHARTS_VERSION := 6.1.0

WEB_TOOLS = $(TOOLS)/typescript-$(TYPESCRIPT_VERSION)-echarts-$(ECHARTS_VERSION)
WEB_MODULES = $(WEB_TOOLS)/node_modules

.PHONY: lint-web

lint: lint-web

# Checks the types of the report's scripts, and that the embedded ECharts is the published one.
lint-web:
	test -x $(WEB_MODULES)/.bin/tsc || npm install --prefix $(WEB_TOOLS) --ignore-scripts --no-audit --no-fund \
		typescript@$(TYPESCRIPT_VERSION) echarts@$(ECHARTS_VERSION)
	cmp $(WEB_MODULES)/echarts/dist/echarts.min.js internal/run/report/third_party/echarts/echarts.min.js
	$(WEB_MODULES)/.bin/tsc --noEmit --strict --allowJs --checkJs --skipLibCheck --noUnusedLocals --noUnusedParameters \
		--target es2022 --module es2022 --moduleResolution bundler \
		$(WEB_MODULES)/echarts/index.d.ts internal/run/report/web/*.ts internal/run/report/web/*.js
