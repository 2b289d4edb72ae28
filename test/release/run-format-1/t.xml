<document>
  {{GroupStart:People key="Id"}}
  <email to="{{Email}}" from="billing@example.com" subject="Statement"><p>Dear {{Name}}</p></email>
  <image src="mark.svg"/>
  <p>{{Name}} owes {{number Amount}} on {{date @today}}</p>
  {{GroupEnd:People}}
</document>
