<document font-family="Sans" font-size="9">
  <font family="Sans" src="LiberationSans-Regular.ttf"/>
  <font family="Sans" src="LiberationSans-Bold.ttf" weight="bold"/>
  <crosstab source="Sales" rows="Country, City" columns='Q{{date Day "Q"}}' value="Amount" format="0.00" missing-text="none"/>
</document>
