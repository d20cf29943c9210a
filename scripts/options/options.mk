# The checks of variables.mk, and of the goals' declarations.

CHECKS += check-options check-text
check-options:
	$(CHECK) scripts/options/test.sh

check-text: | need-JQ
	$(CHECK) scripts/options/text_test.sh
